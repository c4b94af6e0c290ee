#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <pugixml.hpp>
#include <string>
#include <vector>

namespace wavebound::importing {

/// One selector of CSS level 3, with :is(), :where() and :not() of level 4.
struct Selector {
  struct Test {
    enum class Kind { element, attribute, position, anyOf, noneOf, root };
    Kind kind = Kind::element;
    std::string name;
    std::string value;
    char comparison =
        '\0';  ///< the first sign of "=", "~=", "^=" and so on; 0 if the attribute need only exist
    bool anyCase = false;
    std::int64_t step = 0;  ///< positions are step · n + first, for n ≥ 0
    std::int64_t first = 1;
    bool fromEnd = false;
    bool ofType = false;
    std::vector<Selector> alternatives;
  };
  struct Compound {
    char combinator = ' ';  ///< to the compound before
    std::vector<Test> tests;
  };

  std::vector<Compound> compounds;
  std::int64_t specificity = 0;

  /// "#id", ".class" or an element's name that every match has; "*" if there is none.
  std::string key() const;
};

/// A list with commas. Throws InputError for what it does not know.
std::vector<Selector> cssSelectors(std::string_view text);

class SelectorMatcher {
 public:
  bool matches(const Selector& selector, pugi::xml_node node) {
    return matchesUpTo(selector, selector.compounds.size() - 1, node);
  }
  /// Throws InputError once the styles of a document have taken too many steps.
  void spend(std::size_t steps);

 private:
  bool matchesUpTo(const Selector& selector, std::size_t last, pugi::xml_node node);
  bool passes(const Selector::Test& test, pugi::xml_node node);
  int position(const Selector::Test& test, pugi::xml_node node);

  std::map<pugi::xml_node, std::array<int, 4>> positions_;  ///< among all and of its type, from either end
  std::size_t steps_ = 0;
};

}  // namespace wavebound::importing
