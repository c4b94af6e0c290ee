#include "solver/io/import/css_selector.h"

#include "solver/base/errors.h"
#include "solver/io/import/css_syntax.h"
#include "solver/io/import/xml.h"

namespace wavebound::importing {
namespace {

using Test = Selector::Test;
using Kind = Test::Kind;

constexpr std::int64_t classWeight = 1000;
constexpr std::int64_t idWeight = classWeight * classWeight;

class SelectorReader {
 public:
  explicit SelectorReader(std::string_view text) : text_(text), rest_(text) {}

  Selector read() {
    if (text_.size() > 500) refuse();
    selector_.compounds.emplace_back();
    while (!rest_.empty()) {
      const std::size_t gap = std::min(rest_.find_first_not_of(" \t\n>+~"), rest_.size());
      if (gap == 0) {
        readTest();
        continue;
      }
      const std::string_view combinator = trimmed(take(gap));
      if (combinator.size() > 1 || rest_.empty()) refuse();
      selector_.compounds.push_back({combinator.empty() ? ' ' : combinator.front()});
    }
    return std::move(selector_);
  }

 private:
  [[noreturn]] void refuse() const {
    refuseCss("style selector", text_, "Select by class instead, or give each shape its own fill.");
  }

  std::string_view take(std::size_t size) {
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(taken.size());
    return taken;
  }
  bool accept(std::string_view sign) { return rest_.starts_with(sign) && !take(sign.size()).empty(); }

  /// What stands before the closing bracket, which is passed.
  std::string_view takeUpTo(std::string_view bracket) {
    const std::string_view inside = take(cssFind(rest_, bracket));
    if (!accept(bracket)) refuse();
    return trimmed(inside);
  }

  std::string takeName() {
    std::string name;
    while (!rest_.empty()) {
      const auto letter = static_cast<unsigned char>(rest_.front());
      if (accept("\\")) {
        if (rest_.empty() || std::isxdigit(static_cast<unsigned char>(rest_.front())) != 0) refuse();
      } else if (std::isalnum(letter) == 0 && letter != '-' && letter != '_' && letter < 0x80) {
        break;
      }
      name += take(1);
    }
    if (name.empty()) refuse();
    return name;
  }

  void add(Test test, std::int64_t weight) {
    selector_.compounds.back().tests.push_back(std::move(test));
    selector_.specificity += weight;
  }

  void readTest() {
    if (accept("*")) return;
    if (accept("#")) return add({Kind::attribute, "id", takeName(), '='}, idWeight);
    if (accept(".")) return add({Kind::attribute, "class", takeName(), '~'}, classWeight);
    if (accept("[")) return add(attributeTest(takeUpTo("]")), classWeight);
    if (accept(":")) return readPseudoClass();
    add({Kind::element, takeName()}, 1);
  }

  Test attributeTest(std::string_view inside) const {
    const std::size_t sign = std::min(inside.find_first_of("=~|^$*"), inside.size());
    Test test{Kind::attribute, std::string(trimmed(inside.substr(0, sign)))};
    if (sign == inside.size()) return test;
    test.comparison = inside[sign];
    const std::size_t equals = inside.find('=');
    if (equals > sign + 1) refuse();
    const auto words = cssSplit(inside.substr(equals + 1), blanks);
    if (words.empty()) refuse();
    const bool quoted = words[0].starts_with('"') || words[0].starts_with('\'');
    test.value = quoted ? words[0].substr(1, words[0].size() - 2) : words[0];
    test.anyCase = words.size() > 1 && sameWord(words[1], "i");
    return test;
  }

  void readPseudoClass() {
    const bool isPseudoElement = accept(":");
    const std::string name = lowerCase(takeName());
    const std::string_view argument = accept("(") ? takeUpTo(")") : "";
    constexpr std::string_view passing =
        " hover active focus focus-visible focus-within target visited before after ";
    if (isPseudoElement || passing.find(" " + name + " ") != std::string_view::npos)
      return add({Kind::anyOf}, 0);
    if (name == "root") return add({Kind::root}, classWeight);
    if (name == "is" || name == "where" || name == "not") {
      Test test{.kind = name == "not" ? Kind::noneOf : Kind::anyOf, .alternatives = cssSelectors(argument)};
      std::int64_t weight = 0;
      for (const Selector& one : test.alternatives) weight = std::max(weight, one.specificity);
      return add(std::move(test), name == "where" ? 0 : weight);
    }
    Test test{.kind = Kind::position, .ofType = name.ends_with("-of-type")};
    if (!test.ofType && !name.ends_with("-child")) refuse();
    if (name.starts_with("nth-")) readPositions(argument, test);
    if (name.starts_with("only-")) add(test, 0);
    test.fromEnd = name.starts_with("only-") || name.find("last-") != std::string::npos;
    add(std::move(test), classWeight);
  }

  /// "an+b", "odd" or "even"
  void readPositions(std::string_view argument, Test& test) const {
    std::string text = lowerCase(argument);
    std::erase(text, ' ');
    if (text == "odd" || text == "even") text = text == "odd" ? "2n+1" : "2n";
    if (text.find('n') == std::string::npos) text = "0n" + text;
    std::string step = text.substr(0, text.find('n'));
    const std::string first = text.substr(step.size() + 1);
    if (step.empty() || step == "-" || step == "+") step += "1";
    const auto a = toInteger(step);
    const auto b = toInteger(first.empty() ? "0" : first);
    if (!a || !b) refuse();
    test.step = *a;
    test.first = *b;
  }

  std::string_view text_;
  std::string_view rest_;
  Selector selector_;
};

bool compares(const Test& test, std::string_view given) {
  const std::string value = test.anyCase ? lowerCase(given) : std::string(given);
  const std::string wanted = test.anyCase ? lowerCase(test.value) : test.value;
  if (test.comparison == '=') return value == wanted;
  if (test.comparison == '~') return std::ranges::count(split(value), wanted) > 0;
  if (test.comparison == '|') return value == wanted || value.starts_with(wanted + "-");
  if (test.comparison == '^') return value.starts_with(wanted);
  if (test.comparison == '$') return value.ends_with(wanted);
  return value.find(wanted) != std::string::npos;
}

}  // namespace

std::string Selector::key() const {
  std::string found = "*";
  for (const Test& test : compounds.back().tests) {
    if (test.kind == Kind::element) found = test.name;
    if (test.kind != Kind::attribute || test.anyCase) continue;
    if (test.name == "id" && test.comparison == '=') return "#" + test.value;
    if (test.name == "class" && test.comparison == '~') return "." + test.value;
  }
  return found;
}

std::vector<Selector> cssSelectors(std::string_view text) {
  std::vector<Selector> selectors;
  for (const std::string_view one : cssSplit(text, ",")) selectors.push_back(SelectorReader(one).read());
  return selectors;
}

void SelectorMatcher::spend(std::size_t steps) {
  steps_ += steps;
  if (steps_ < 30'000'000) return;
  throw InputError("", "The style sheet has too many rules for so many elements. Save only the outline.");
}

bool SelectorMatcher::matchesUpTo(const Selector& selector, std::size_t last, pugi::xml_node node) {
  const auto& [combinator, tests] = selector.compounds[last];
  spend(1 + tests.size());
  if (!std::ranges::all_of(tests, [&](const Test& test) { return passes(test, node); })) return false;
  if (last == 0) return true;
  const bool upwards = combinator == ' ' || combinator == '>';
  while (!(node = upwards ? node.parent() : node.previous_sibling()).empty()) {
    spend(1);
    if (node.type() != pugi::node_element) continue;
    if (matchesUpTo(selector, last - 1, node)) return true;
    if (combinator == '>' || combinator == '+') break;
  }
  return false;
}

bool SelectorMatcher::passes(const Test& test, pugi::xml_node node) {
  if (test.kind == Kind::element) return localName(node.name()) == test.name;
  if (test.kind == Kind::root) return node.parent().type() == pugi::node_document;
  if (test.kind == Kind::attribute) {
    const pugi::xml_attribute attribute = node.attribute(test.name.c_str());
    const std::string_view value = attribute.value();
    spend(value.size() / 16);
    return !attribute.empty() && compares(test, value);
  }
  if (test.kind == Kind::position) {
    const std::int64_t beyond = position(test, node) - test.first;
    return test.step == 0 ? beyond == 0 : beyond % test.step == 0 && beyond / test.step >= 0;
  }
  const auto holds = [&](const Selector& one) { return matches(one, node); };
  return std::ranges::any_of(test.alternatives, holds) == (test.kind == Kind::anyOf);
}

int SelectorMatcher::position(const Test& test, pugi::xml_node node) {
  if (!positions_.contains(node)) {
    for (const int side : {0, 2}) {
      int count = 0;
      std::map<std::string_view, int> ofType;
      for (auto at = side == 0 ? node.parent().first_child() : node.parent().last_child(); !at.empty();
           at = side == 0 ? at.next_sibling() : at.previous_sibling()) {
        if (at.type() != pugi::node_element) continue;
        positions_[at][side] = ++count;
        positions_[at][side + 1] = ++ofType[at.name()];
      }
    }
  }
  return positions_[node][(test.fromEnd ? 2 : 0) + (test.ofType ? 1 : 0)];
}

}  // namespace wavebound::importing
