#pragma once

#include <map>
#include <memory>
#include <set>

#include "solver/geometry/point.h"
#include "solver/io/import/css_selector.h"

namespace wavebound::importing {

/// What the cascade gives an element, with inherited values filled in and var() replaced.
class Style {
 public:
  /// Empty for a property that has its initial value.
  std::string_view operator[](std::string_view name) const;
  bool is(std::string_view name, std::string_view keyword) const;

 private:
  friend class Cascade;
  using Values = std::map<std::string, std::string, std::less<>>;
  Values values_;
};

/// The style sheets, attributes and entities of an SVG document, as a browser shows it on a light screen.
/// Only the properties that can change the domain are kept. Throws InputError with an empty place.
class Cascade {
 public:
  /// What is left out is told in `remarks`.
  Cascade(std::string_view prologue, Point screen, std::set<std::string>& remarks);

  void addSheet(pugi::xml_node element);
  Style styleOf(pugi::xml_node node, const Style& parent);

 private:
  struct Declaration {
    std::string name;
    std::string value;
    bool important = false;
  };
  using Block = std::vector<Declaration>;
  struct Rule {
    Selector selector;
    std::shared_ptr<const Block> block;
    int layer;
    int order;
  };

  std::string withoutEntities(std::string_view text);
  std::string withoutVariables(std::string_view text, const Style& style, int depth = 0);
  bool isValid(const Declaration& declaration);
  Block readBlock(std::string_view text);
  void readRules(std::string_view text, int layer, int depth);
  void readAtRule(std::string_view head, std::string_view body, int layer, int depth);
  int layerNamed(std::string_view name);
  bool mediaHold(std::string_view queries) const;
  bool featureHolds(std::string_view feature) const;
  /// From the weakest to the strongest.
  Block declarationsFor(pugi::xml_node node);

  Point screen_;
  std::set<std::string>& remarks_;
  std::map<std::string, std::string_view, std::less<>> entities_;
  std::map<std::string, std::vector<Rule>, std::less<>> rules_;  ///< by their selector's key
  std::map<std::string, int> layers_;
  int ruleCount_ = 0;
  SelectorMatcher matcher_;
};

}  // namespace wavebound::importing
