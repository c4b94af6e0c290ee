#pragma once

#include <span>
#include <string_view>
#include <variant>

#include "solver/problem/problem.h"

namespace wavebound {

/// The value of a key. A choice is its position in the list of choices; the first alternative is "not set".
using KeyValue = std::variant<std::monostate, bool, int, double, std::string>;

/// Where a key's value lies in a Problem.
struct KeyMember {
  enum class Type { flag, count, number, text, choice };
  Type type;
  bool optional;
  KeyValue (*get)(const Problem&);         ///< not set where its section is absent, as `adapt` may be
  void (*set)(Problem&, const KeyValue&);  ///< adds the section if it is absent
};

struct KeyChoice {
  const char* key;        ///< in the file
  std::string_view name;  ///< in the window
};

/// A key of the problem file that holds one value. The reader, the writer, the checks and the forms all work
/// from this declaration.
struct Key {
  std::string_view name;  ///< "mesh.degree"
  KeyMember member;
  std::string_view label;   ///< in the window
  std::string_view phrase;  ///< its value in a run's name: "degree %1"; empty: "label = value"
  std::string_view tip;
  std::string_view placeholder;  ///< what an empty field stands for
  std::string_view variables;    ///< of a formula: "xy"; empty for any other key
  std::vector<KeyChoice> choices;
  /// How a message names a number that must be positive, or a count that must lie in `range`.
  std::string_view checkedAs;
  std::array<int, 2> range{};
  bool share = false;  ///< whether the number may be written as a percentage
  /// Whether it is saved even with its default value.
  bool (*alwaysSaved)(const Problem&) = nullptr;

  /// "mesh", or nothing at the top level; and "degree".
  std::string_view section() const {
    return name.substr(0, name.size() - leaf().size() - (nested() ? 1 : 0));
  }
  std::string_view leaf() const { return name.substr(nested() ? name.find('.') + 1 : 0); }
  std::vector<const char*> choiceKeys() const;
  bool hasDefaultIn(const Problem& problem) const;

 private:
  bool nested() const { return name.find('.') != std::string_view::npos; }
};

/// In the order in which they are saved.
std::span<const Key> keys();

/// Null if there is no such key.
const Key* findKey(std::string_view name);

/// A formula that each entry of a list may have.
template <class Entry>
struct EntryFormula {
  const char* name;
  std::string Entry::*text;
  std::string_view variables;
};
inline constexpr std::array wallFormulas{EntryFormula<Wall>{"where", &Wall::where, "xy"},
                                         EntryFormula<Wall>{"value", &Wall::value, "xyt"}};
inline constexpr std::array mediumFormulas{EntryFormula<Medium>{"a", &Medium::a, "xy"},
                                           EntryFormula<Medium>{"damping", &Medium::damping, "xy"}};

/// Whether any formula of the problem may use this parameter. It may say yes for w where there is only w2.
bool mayUse(const Problem& problem, const Parameter& parameter);

/// The variables that the formula at a key, such as "media[2].a", is meant to use.
std::string_view variablesOf(std::string_view key);

/// What the true solution depends on, besides the end time and the polygon that is meshed: the problem
/// without its texts, its numerical choices and the parameters that only those use. A new key stays in unless
/// its section is one of these.
Problem equationOf(Problem problem);

}  // namespace wavebound
