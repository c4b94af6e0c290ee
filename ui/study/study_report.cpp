#include "ui/study/study_report.h"

#include "solver/base/text.h"
#include "ui/plot/scale.h"
#include "ui/theme/term_style.h"

namespace wavebound {
namespace {

using enum Quantity;

bool isBound(Quantity quantity) { return quantity == bound || quantity == boundSharp; }

std::vector<Quantity> quantitiesToShow(const std::vector<StudyLevel>& levels) {
  std::vector<Quantity> quantities{errorMax, bound, boundSharp};
  quantities.insert(quantities.end(), paperTerms.begin(), paperTerms.end());
  std::erase_if(quantities, [&](Quantity quantity) {
    return std::ranges::none_of(levels, [&](const StudyLevel& level) {
      return level.last[quantity] > roundingShare * level.last[bound];
    });
  });
  return quantities;
}

QString fixed(double value, int decimals) {
  return std::isfinite(value) ? QString::number(value, 'f', decimals).replace('-', u'−') : "–";
}

}  // namespace

Chart studyChart(const std::vector<StudyLevel>& levels, Refinement refinement) {
  const bool inTime = refinement == Refinement::time;
  Chart chart;
  chart.x = {inTime                           ? "time step k"
             : refinement == Refinement::both ? "mesh size h, with k in proportion"
                                              : "mesh size h",
             true};
  chart.y = {"value at the end time", true};
  for (const Quantity quantity : quantitiesToShow(levels)) {
    const bool total = isBound(quantity) || quantity == errorMax;
    ChartSeries series{.name = shortLabelOf(quantity),
                       .colour = colourOf(quantity),
                       .width = total ? 3 : 1.5,
                       .markers = true};
    if (const double slope = levels.back().orders[quantity]; std::isfinite(slope))
      series.name += ", slope " + fixed(slope, 2);
    for (const StudyLevel& level : levels)
      series.points.push_back({inTime ? level.last[k] : level.h, level.last[quantity]});
    chart.series.push_back(std::move(series));
  }
  return chart;
}

std::vector<StudyColumn> studyColumns(const std::vector<StudyLevel>& levels) {
  std::vector<StudyColumn> columns;
  const auto add = [&](const QString& heading, bool derived, const auto& cell) {
    columns.push_back({heading, {}, derived});
    for (const StudyLevel& level : levels) columns.back().cells << cell(level);
  };
  add("h", false, [](const StudyLevel& level) { return prettyNumber(level.h); });
  add("k", false, [](const StudyLevel& level) { return prettyNumber(level.last[k]); });
  add("unknowns", false, [](const StudyLevel& level) {
    return QString::fromStdString(formatCount(std::llround(level.last[dofs])));
  });
  for (const Quantity quantity : quantitiesToShow(levels)) {
    add(shortLabelOf(quantity), false,
        [=](const StudyLevel& level) { return prettyNumber(level.last[quantity]); });
    add("order", true, [=](const StudyLevel& level) { return fixed(level.orders[quantity], 2); });
    if (!isBound(quantity) || !(levels.front().last[errorMax] > 0)) continue;
    add("effectivity", true, [=](const StudyLevel& level) { return fixed(effectivity(level, quantity), 1); });
  }
  return columns;
}

}  // namespace wavebound
