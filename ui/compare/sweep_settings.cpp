#include "ui/compare/sweep_settings.h"

#include <QStringList>

#include "solver/base/text.h"
#include "solver/problem/base_mesh.h"
#include "solver/problem/keys.h"
#include "solver/problem/schemes.h"
#include "ui/theme/term_style.h"

namespace wavebound {
namespace {

QString shortNumber(double value) { return QString::fromStdString(formatNumber(value, 6)); }

QString multiplesOf(double value, std::initializer_list<double> factors, bool whole) {
  QStringList values;
  for (const double factor : factors)
    values << (whole ? QString::number(qMax(1, qRound(factor * value))) : shortNumber(factor * value));
  values.removeDuplicates();
  return values.join(", ");
}

/// Empty for a key that is not set, or is no number or choice.
QString suggestedValues(const Key& key, const Problem& problem) {
  if (!key.choices.empty()) {
    QStringList names;
    for (const char* name : key.choiceKeys()) names << name;
    return names.join(", ");
  }
  if (key.name == "mesh.degree") return QString("1:%1:%1").arg(key.range[1]);
  if (key.name == "mesh.refine") return "0, 1, 2";
  if (key.name == "mesh.corners") return "0, 2, 4, 8";
  if (key.name == "method.beta") return traitsOf(problem.method.scheme).betas.empty() ? "" : "0:0.25:7";
  if (key.name == "mesh.size" && problem.domain.mesh) return {};
  if (key.name == "mesh.size" && !problem.mesh.grid && !problem.domain.shapes.empty())
    return multiplesOf(problem.mesh.size.value_or(defaultMeshSize(problem.domain.shapes)), {2, 1.4, 1, 0.7},
                       false);
  const KeyValue value = key.member.get(problem);
  const auto* count = std::get_if<int>(&value);
  const auto* number = std::get_if<double>(&value);
  const double now = count != nullptr ? *count : number != nullptr ? *number : 0;
  return now > 0 ? multiplesOf(now, {0.25, 0.5, 1, 2}, count != nullptr) : QString();
}

}  // namespace

std::vector<SweepSetting> sweepSettingsOf(const Problem& problem) {
  constexpr int pointsOfASlider = 31;
  std::vector<SweepSetting> settings;
  for (const Parameter& parameter : problem.parameters) {
    const double reach = parameter.value == 0 ? 1 : std::abs(parameter.value) / 2;
    settings.push_back({"parameters." + parameter.name, QString::fromStdString(parameter.name),
                        shortNumber(parameter.min.value_or(parameter.value - reach)) + ':' +
                            shortNumber(parameter.max.value_or(parameter.value + reach)) + ':' +
                            QString::number(pointsOfASlider)});
  }
  const std::size_t sliders = settings.size();
  for (const Key& key : keys()) {
    const QString values = key.section() == "enclosure" ? QString() : suggestedValues(key, problem);
    if (values.isEmpty()) continue;
    const SweepSetting setting{std::string(key.name), toText(key.label), values};
    settings.insert(
        key.name == "mesh.degree" ? settings.begin() + static_cast<std::ptrdiff_t>(sliders) : settings.end(),
        setting);
  }
  return settings;
}

}  // namespace wavebound
