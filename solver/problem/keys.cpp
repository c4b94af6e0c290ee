#include "solver/problem/keys.h"

#include <algorithm>
#include <cctype>

namespace wavebound {
namespace {

std::vector<std::string> formulasOf(const Problem& problem) {
  std::vector<std::string> formulas;
  for (const Key& key : keys()) {
    if (!key.variables.empty()) formulas.push_back(std::get<std::string>(key.member.get(problem)));
  }
  const auto addThoseOf = [&](const auto& entries, const auto& declared) {
    for (const auto& entry : entries) {
      for (const auto& formula : declared) formulas.push_back(entry.*formula.text);
    }
  };
  addThoseOf(problem.walls, wallFormulas);
  addThoseOf(problem.media, mediumFormulas);
  return formulas;
}

bool mayMention(const std::string& formula, const std::string& name) {
  const auto inName = [&](std::size_t at) {
    return at < formula.size() &&
           (std::isalpha(static_cast<unsigned char>(formula[at])) != 0 || formula[at] == '_');
  };
  for (std::size_t at = formula.find(name); at != std::string::npos; at = formula.find(name, at + 1)) {
    if (!inName(at - 1) && !inName(at + name.size())) return true;
  }
  return false;
}

}  // namespace

std::vector<const char*> Key::choiceKeys() const {
  std::vector<const char*> result(choices.size());
  std::ranges::transform(choices, result.begin(), &KeyChoice::key);
  return result;
}

bool Key::hasDefaultIn(const Problem& problem) const {
  static const Problem defaults{.adapt = AdaptSettings(), .enclosure = EnclosureSettings()};
  return member.get(problem) == member.get(defaults);
}

const Key* findKey(std::string_view name) {
  const auto found = std::ranges::find(keys(), name, &Key::name);
  return found == keys().end() ? nullptr : &*found;
}

bool mayUse(const Problem& problem, const Parameter& parameter) {
  return std::ranges::any_of(formulasOf(problem),
                             [&](const std::string& formula) { return mayMention(formula, parameter.name); });
}

std::string_view variablesOf(std::string_view key) {
  if (const Key* declared = findKey(key)) return declared->variables;
  std::string_view variables = "xyt";
  const auto lookIn = [&](std::string_view list, const auto& formulas) {
    for (const auto& formula : formulas) {
      if (key.starts_with(list) && key.substr(key.rfind('.') + 1) == formula.name)
        variables = formula.variables;
    }
  };
  lookIn("walls", wallFormulas);
  lookIn("media", mediumFormulas);
  return variables;
}

Problem equationOf(Problem problem) {
  problem.title = {};
  problem.lesson = {};
  problem.mesh = {};
  problem.time = {};
  problem.method = {};
  problem.estimator = {};
  problem.adapt = {};
  problem.enclosure = {};
  problem.probes = {};
  problem.cuts = {};
  std::erase_if(problem.parameters, [&](const Parameter& parameter) { return !mayUse(problem, parameter); });
  for (Parameter& parameter : problem.parameters) parameter.min = parameter.max = std::nullopt;
  return problem;
}

}  // namespace wavebound
