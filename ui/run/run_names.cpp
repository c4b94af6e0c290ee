#include "ui/run/run_names.h"

#include <QObject>

#include "solver/base/text.h"
#include "solver/io/problem_file.h"
#include "solver/problem/check.h"
#include "solver/problem/keys.h"
#include "solver/problem/schemes.h"
#include "ui/base/number_text.h"
#include "ui/theme/term_style.h"

namespace wavebound {
namespace {

QString shortNumber(double value) { return QString::fromStdString(formatNumber(value, 6)); }

QString schemePhrase(const Method& method) {
  const SchemeTraits& traits = traitsOf(method.scheme);
  if (method.scheme == Scheme::implicit) return QObject::tr("paper’s scheme");
  for (const NamedBeta& member : traits.betas) {
    if (std::abs(member.beta - method.beta) < 1e-9) return toText(member.name);
  }
  return toText(traits.name) + (traits.betas.empty() ? "" : " with β = " + shortNumber(method.beta));
}

QString declaredPhrase(const Key& key, const Problem& problem) {
  constexpr int longestFormula = 24;
  const KeyValue value = key.member.get(problem);
  const QString label = toText(key.label);
  if (const auto* flag = std::get_if<bool>(&value)) return label.toLower() + (*flag ? ": yes" : ": no");
  QString text;
  if (const auto* number = std::get_if<double>(&value)) text = shortNumber(*number);
  if (const auto* formula = std::get_if<std::string>(&value))
    text = QString::fromStdString(*formula).simplified();
  if (const auto* count = std::get_if<int>(&value)) {
    if (!key.choices.empty()) return toText(key.choices[*count].name);
    if (*count >= key.range[0]) text = QString::fromStdString(formatCount(*count));
  }
  if (text.size() > longestFormula) text = text.left(longestFormula - 1) + "…";
  if (text.isEmpty()) return {};
  return key.phrase.empty() ? label + " = " + text : toText(key.phrase).arg(text);
}

/// A part of the problem that is no single value: "walls" for "walls[2]".
std::string topicOf(const std::string& key) { return key.substr(0, key.find('[')); }

/// The keys in which any two differ, without those that only go with another.
std::vector<std::string> differingKeys(const std::vector<const Problem*>& problems) {
  std::vector<std::string> found;
  for (const Problem* other : problems) {
    for (const ProblemDifference& difference : differences(*problems.front(), *other)) {
      const std::string key = difference.key == "method.beta" ? "method.scheme" : topicOf(difference.key);
      if (std::ranges::count(found, key) == 0) found.push_back(key);
    }
  }
  const auto among = [&](const char* key) { return std::ranges::count(found, key) > 0; };
  const auto meanRefused = [](const Problem* each) {
    return !traitsOf(each->method.scheme).takesMeanForcing;
  };
  if (among("method.scheme") && std::ranges::any_of(problems, meanRefused))
    std::erase(found, "method.forcing");
  if (among("estimator.elliptic")) std::erase(found, "estimator.c_el");
  if (among("adapt.tolerance"))
    std::erase_if(
        found, [](const std::string& key) { return key.starts_with("adapt.") && key != "adapt.tolerance"; });
  std::ranges::stable_sort(found, {}, [](const std::string& key) { return key.starts_with("estimator"); });
  return found;
}

/// "domain A" and "domain B", for what has no short description.
QString letteredPhrase(const std::string& key, const std::vector<const Problem*>& problems,
                       std::size_t index) {
  std::vector<const Problem*> kinds;
  const auto alike = [&](const Problem* one, const Problem* other) {
    return std::ranges::none_of(differences(*one, *other),
                                [&](const ProblemDifference& each) { return topicOf(each.key) == key; });
  };
  std::size_t kind = 0;
  for (std::size_t i = 0; i <= index; ++i) {
    kind = std::ranges::find_if(kinds, [&](const Problem* known) { return alike(known, problems[i]); }) -
           kinds.begin();
    if (kind == kinds.size()) kinds.push_back(problems[i]);
  }
  return QString::fromStdString(key.substr(key.find('.') + 1)) + ' ' + QChar('A' + static_cast<int>(kind));
}

}  // namespace

QString phraseOf(const std::string& key, const Problem& problem) {
  if (key == "method.scheme") return schemePhrase(problem.method);
  if (key == "estimator.elliptic") return traitsOf(ellipticKindOf(problem)).key;
  if (const Key* declared = findKey(key)) return declaredPhrase(*declared, problem);
  if (const auto& grid = problem.mesh.grid; key == "mesh.grid" && grid)
    return QObject::tr("%1×%2 grid").arg((*grid)[0]).arg((*grid)[1]);
  if (key == "mesh.strokes") return countText(problem.mesh.strokes.size(), "stroke", "strokes");
  for (const Parameter& parameter : problem.parameters) {
    if (key == "parameters." + parameter.name)
      return QString::fromStdString(parameter.name) + " = " + shortNumber(parameter.value);
  }
  return {};
}

QString mainSettingsOf(const Problem& problem, const std::vector<std::string>& except) {
  std::vector<std::string> keys{"method.scheme", "mesh.degree", "mesh.size",       "mesh.grid",
                                "time.steps",    "time.step",   "adapt.tolerance", "estimator.elliptic"};
  if (problem.mesh.refine > 0) keys.insert(keys.begin() + 4, "mesh.refine");
  QStringList phrases;
  for (const std::string& key : keys) {
    if (std::ranges::count(except, key) == 0) phrases << phraseOf(key, problem);
  }
  phrases.removeAll(QString());
  return phrases.join(", ");
}

QString settingsWithSliders(const Problem& problem, const std::vector<std::string>& except) {
  constexpr std::size_t mostKeys = 5;
  std::vector<std::string> keys;
  if (problem.time.nodes.empty()) keys.emplace_back("time.end");
  for (const Parameter& parameter : problem.parameters) {
    if (keys.size() < mostKeys) keys.push_back("parameters." + parameter.name);
  }
  QStringList phrases{mainSettingsOf(problem, except)};
  for (const std::string& key : keys) {
    if (std::ranges::count(except, key) == 0) phrases << phraseOf(key, problem);
  }
  return phrases.join(", ");
}

RunNames namesOf(const std::vector<const Problem*>& problems) {
  if (problems.empty()) return {};
  std::vector<std::string> keys = differingKeys(problems);
  if (keys.empty()) keys = {"method.scheme", "mesh.degree"};
  std::vector<QStringList> phrases(problems.size());
  for (const std::string& key : keys) {
    QStringList column;
    for (const Problem* problem : problems) column << phraseOf(key, *problem);
    const bool telling = problems.size() == 1 || column.count(column.front()) < column.size();
    for (std::size_t i = 0; i < problems.size(); ++i)
      phrases[i] << (telling ? column[static_cast<int>(i)] : letteredPhrase(key, problems, i));
  }
  RunNames names{.shared = settingsWithSliders(*problems.front(), keys)};
  for (QStringList& each : phrases) {
    each.removeAll(QString());
    names.each << (each.isEmpty() ? QObject::tr("plain") : each.join(", "));
  }
  return names;
}

}  // namespace wavebound
