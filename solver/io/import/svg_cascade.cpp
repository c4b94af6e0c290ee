#include "solver/io/import/svg_cascade.h"

#include <unordered_set>

#include "solver/io/import/css_colour.h"
#include "solver/io/import/css_syntax.h"
#include "solver/io/import/svg_syntax.h"
#include "solver/io/import/xml.h"

namespace wavebound::importing {
namespace {

constexpr auto npos = std::string_view::npos;
constexpr int noLayer = 1'000'000'000;
constexpr const char* ownFills = "Remove it, or give each shape its own fill.";

constexpr std::string_view inherited =
    " fill fill-rule fill-opacity stroke stroke-opacity stroke-width color visibility clip-rule ";
constexpr std::string_view notInherited =
    " display opacity overflow clip-path mask filter stop-color stop-opacity transform transform-origin"
    " transform-box translate rotate scale x y width height cx cy r rx ry d ";

bool isAmong(std::string_view name, std::string_view names) {
  for (std::size_t at = names.find(name, 1); !name.empty() && at != npos; at = names.find(name, at + 1)) {
    if (names[at - 1] == ' ' && names.substr(at + name.size()).starts_with(' ')) return true;
  }
  return false;
}

std::unordered_set<std::string_view> setOf(std::string_view names) {
  const auto words = split(names, " ", names.size());
  return {words.begin(), words.end()};
}

bool isVariable(std::string_view name) { return name.starts_with("--"); }

bool isInherited(std::string_view name) {
  static const auto names = setOf(inherited);
  return isVariable(name) || names.contains(name);
}

bool matters(std::string_view name) {
  static const auto names = setOf(notInherited);
  return isInherited(name) || names.contains(name);
}

}  // namespace

std::string_view Style::operator[](std::string_view name) const {
  const auto found = values_.find(name);
  return found == values_.end() ? std::string_view("") : found->second;
}

bool Style::is(std::string_view name, std::string_view keyword) const {
  return sameWord((*this)[name], keyword);
}

Cascade::Cascade(std::string_view prologue, Point screen, std::set<std::string>& remarks)
    : screen_(screen), remarks_(remarks) {
  // Illustrator can write style="&st0;", with <!ENTITY st0 "fill:none"> above the drawing.
  for (const std::string_view tag : split(prologue, "<", prologue.size())) {
    const auto parts = split(tag, "\"'");
    const auto words = split(parts.empty() ? "" : parts[0]);
    if (parts.size() > 1 && words.size() == 2 && words[0] == "!ENTITY") entities_.emplace(words[1], parts[1]);
    if (tag.starts_with("?xml-stylesheet")) readAtRule("@import", {}, noLayer, 0);
  }
}

std::string Cascade::withoutEntities(std::string_view text) {
  std::string plain;
  for (std::size_t start = 0; (start = text.find('&')) != npos;) {
    const std::string_view name = text.substr(start + 1, text.substr(start + 1, 100).find(';'));
    const auto entity = entities_.find(name);
    plain += text.substr(0, start);
    plain += entity == entities_.end() ? "&" : entity->second;
    text.remove_prefix(std::min(text.size(), start + (entity == entities_.end() ? 1 : name.size() + 2)));
    matcher_.spend(entity == entities_.end() ? 1 : entity->second.size());
  }
  return plain += text;
}

std::string Cascade::withoutVariables(std::string_view text, const Style& style, int depth) {
  std::string plain;
  for (std::size_t start = 0; (start = text.find("var(")) != npos;) {
    matcher_.spend(text.size());
    const CssCall call = cssCall(text.substr(start)).value_or(CssCall());
    if (depth > 20) refuseCss("variable", call.arguments, "Write its value instead.");
    const std::size_t comma = cssFind(call.arguments, ",");
    std::string_view value = style[trimmed(call.arguments.substr(0, comma))];
    if (value.empty() && comma < call.arguments.size()) value = trimmed(call.arguments.substr(comma + 1));
    if (value.empty()) {
      remarks_.emplace("Ignored styles with a var() that the file does not define. Check what is filled.");
      return "unset";
    }
    matcher_.spend(value.size());
    plain += text.substr(0, start);
    plain += withoutVariables(value, style, depth + 1) + " ";
    text = call.rest;
  }
  return std::string(trimmed(plain += text));
}

/// A browser passes over a faulty declaration, so that an earlier one holds. Functions are judged when used.
bool Cascade::isValid(const Declaration& declaration) {
  const std::string& name = declaration.name;
  const std::string value = lowerCase(declaration.value.substr(0, 300));
  if (value.empty()) return false;
  if (value.find('(') != npos || isAmong(value, " inherit initial unset revert ")) return true;
  bool valid = true;
  if (isAmong(name, " fill stroke color stop-color "))
    valid = isAmong(value, " none context-fill context-stroke ") || cssColour(value, {});
  if (name.ends_with("opacity") && !isVariable(name)) valid = cssNumber(value).has_value();
  if (!valid && remarks_.size() < 10)
    remarks_.insert("Ignored the " + name + " " + excerpt(declaration.value) + ", as a browser does.");
  return valid;
}

Cascade::Block Cascade::readBlock(std::string_view text) {
  if (cssFind(text, "{") < text.size()) refuseCss("nested style rule", trimmed(text), ownFills);
  Block block;
  for (const std::string_view part : cssSplit(text, ";")) {
    const std::size_t colon = part.find(':');
    if (colon == npos) continue;
    const std::string_view name = trimmed(part.substr(0, colon));
    const std::string_view value = part.substr(colon + 1, cssFind(part, "!", colon) - colon - 1);
    Declaration declaration{isVariable(name) ? std::string(name) : lowerCase(name),
                            std::string(trimmed(value)), colon + 1 + value.size() < part.size()};
    if (matters(declaration.name) && isValid(declaration)) block.push_back(std::move(declaration));
  }
  return block;
}

void Cascade::addSheet(pugi::xml_node element) {
  std::string text;
  for (const pugi::xml_node part : element.children()) text += part.value();
  if (mediaHold(element.attribute("media").as_string("all")))
    readRules(withoutCssComments(withoutEntities(text)), noLayer, 0);
}

void Cascade::readRules(std::string_view text, int layer, int depth) {
  while (!(text = trimmed(text)).empty()) {
    if (text.starts_with("<!--") || text.starts_with("-->")) {
      text.remove_prefix(text.starts_with('<') ? 4 : 3);
      continue;
    }
    const std::size_t open = cssFind(text, "{;");
    const bool hasBody = text.substr(open).starts_with('{');
    const std::size_t close = hasBody ? cssFind(text, "}", open + 1) : open;
    const std::string_view head = trimmed(text.substr(0, open));
    const std::string_view body = hasBody ? text.substr(open + 1, close - open - 1) : "";
    text.remove_prefix(std::min(close + 1, text.size()));
    if (head.starts_with('@')) {
      readAtRule(head, body, layer, depth);
    } else if (const auto block = std::make_shared<const Block>(readBlock(body)); !block->empty()) {
      for (Selector& selector : cssSelectors(head)) {
        matcher_.spend(100);
        std::vector<Rule>& rules = rules_[selector.key()];
        rules.push_back({std::move(selector), block, layer, ruleCount_++});
      }
    }
  }
}

void Cascade::readAtRule(std::string_view head, std::string_view body, int layer, int depth) {
  const std::string name = lowerCase(head.substr(0, head.find_first_of(" \t\n(\"'")));
  const std::string_view condition = trimmed(head.substr(name.size()));
  if (depth > 10 || isAmong(name, " @container @scope ")) refuseCss("style rule", head, ownFills);
  if (name == "@import")
    remarks_.emplace(
        "Left out a style sheet in another file. If it sets fills, copy its rules into this one.");
  if (name.ends_with("keyframes")) remarks_.emplace("Ignored animations.");
  if (name == "@layer") {
    for (const std::string_view one : cssSplit(condition, ",")) layerNamed(one);
    readRules(body, layerNamed(condition), depth + 1);
  } else if ((name == "@media" && mediaHold(condition)) ||
             (name == "@supports" && !condition.starts_with("not"))) {
    readRules(body, layer, depth + 1);
  }
}

int Cascade::layerNamed(std::string_view name) {
  const int next = static_cast<int>(layers_.size());
  return layers_.emplace(name.empty() ? std::to_string(next) : std::string(name), next).first->second;
}

bool Cascade::mediaHold(std::string_view queries) const {
  const std::string text = lowerCase(queries);
  return text.empty() || std::ranges::any_of(cssSplit(text, ","), [&](std::string_view query) {
           bool holds = true;
           for (const std::string_view word : cssSplit(query, blanks)) {
             if (word == "or") refuseCss("media query", query, ownFills);
             holds = holds && (word.starts_with('(') ? featureHolds(word)
                                                     : isAmong(word, " not only and all screen "));
           }
           return holds != query.starts_with("not ");
         });
}

bool Cascade::featureHolds(std::string_view feature) const {
  const auto words = split(feature, "(): \t\n");
  if (words.size() == 2) {
    if (words[0].starts_with("prefers-")) return words[1] == "light" || words[1] == "no-preference";
    if (words[0].ends_with("-colors")) return words[1] == "none";
    if (isAmong(words[0], " min-width max-width min-height max-height ")) {
      const double size = words[0].ends_with("width") ? screen_.x : screen_.y;
      return words[0].starts_with("min") ? size >= svgLength(words[1], 0) : size <= svgLength(words[1], 0);
    }
  }
  refuseCss("media query", feature, ownFills);
}

Cascade::Block Cascade::declarationsFor(pugi::xml_node node) {
  std::vector<std::string> keys{"*", std::string(localName(node.name())),
                                std::string("#") + node.attribute("id").value()};
  for (const std::string_view name : split(node.attribute("class").value()))
    keys.push_back("." + std::string(name));
  std::vector<const Rule*> matching;
  for (const std::string& key : keys) {
    const auto found = rules_.find(key);
    if (found == rules_.end()) continue;
    for (const Rule& rule : found->second) {
      if (matcher_.matches(rule.selector, node)) matching.push_back(&rule);
    }
  }
  Block all;
  for (const pugi::xml_attribute attribute : node.attributes()) {
    if (!matters(attribute.name())) continue;
    Declaration declaration{attribute.name(), withoutEntities(trimmed(attribute.value()))};
    if (isValid(declaration)) all.push_back(std::move(declaration));
  }
  const Block own = readBlock(withoutCssComments(withoutEntities(node.attribute("style").value())));
  for (const bool important : {false, true}) {
    const auto append = [&](const Block& block) {
      for (const Declaration& one : block) {
        matcher_.spend(1 + one.value.size() / 16);
        if (one.important == important) all.push_back(one);
      }
    };
    // Importance reverses the order of layers.
    std::ranges::sort(matching, {}, [&](const Rule* rule) {
      return std::tuple(important ? -rule->layer : rule->layer, rule->selector.specificity, rule->order);
    });
    for (const Rule* rule : matching) append(*rule->block);
    append(own);
  }
  return all;
}

Style Cascade::styleOf(pugi::xml_node node, const Style& parent) {
  Style style;
  for (const auto& [name, value] : parent.values_) {
    if (!isInherited(name)) continue;
    matcher_.spend(1 + value.size() / 16);
    style.values_.emplace(name, value);
  }
  Style::Values given;
  for (Declaration& one : declarationsFor(node))
    (isVariable(one.name) ? style.values_ : given)[one.name] = std::move(one.value);
  for (const auto& [name, text] : given) {
    const std::string value = withoutVariables(text, style);
    const bool unset = sameWord(value, "unset") || sameWord(value, "revert");
    if (sameWord(value, "inherit") || (unset && isInherited(name)) ||
        (name == "color" && sameWord(value, "currentColor")) || (value == "context-" + name)) {
      style.values_[name] = parent[name];
    } else {
      style.values_[name] = unset || sameWord(value, "initial") ? "" : value;
    }
  }
  return style;
}

}  // namespace wavebound::importing
