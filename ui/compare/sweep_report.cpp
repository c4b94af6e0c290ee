#include "ui/compare/sweep_report.h"

#include "solver/io/result_tables.h"
#include "ui/base/number_text.h"
#include "ui/compare/run_report.h"
#include "ui/run/run_names.h"
#include "ui/theme/term_style.h"

namespace wavebound {
namespace {

/// Empty unless all are numbers.
std::vector<double> numbersOf(const Variation& variation) {
  std::vector<double> numbers;
  for (const std::string& value : variation.values) {
    bool valid = false;
    numbers.push_back(QString::fromStdString(value).toDouble(&valid));
    if (!valid || !std::isfinite(numbers.back())) return {};
  }
  return numbers;
}

QString nameOf(const Variation& variation, std::size_t value, const SetRun& run) {
  const QString phrase = phraseOf(variation.key, run.problem);
  return phrase.isEmpty() ? QString::fromStdString(variation.values[value]) : phrase;
}

bool succeeded(const SetRun& run) { return run.outcome && run.outcome->failure.empty(); }

/// Whether the measure of this run rests on a bound or a band that is not guaranteed.
bool isEstimate(const SetRun& run, const Measure& measure) {
  if (!succeeded(run)) return false;
  const Between value = measure.of(run);
  return (isTotal(measure.quantity) && !run.outcome->guaranteed()) ||
         (value.low < value.high && !run.bandGuaranteed);
}

ChartAxis axisOf(const SweepResults& sweep) {
  constexpr std::size_t mostTicks = 8;
  const Variation& first = sweep.variations.front();
  ChartAxis axis{sweep.label};
  std::vector<double> values = numbersOf(first);
  if (values.empty()) {
    for (std::size_t i = 0; i < first.values.size(); ++i) {
      values.push_back(static_cast<double>(i));
      axis.tickNames << nameOf(first, i, sweep.runs[i * sweep.curveCount()]);
    }
  }
  const auto [low, high] = std::ranges::minmax(values);
  const bool few = values.size() <= mostTicks;
  if (few || !axis.tickNames.isEmpty()) axis.ticks = values;
  axis.logarithmic = few && low > 0 && high >= 8 * low;
  const double margin = !axis.tickNames.isEmpty() ? 0.4 : high > low ? 0.03 * (high - low) : 1;
  axis.min = axis.logarithmic ? low / 1.15 : low - margin;
  axis.max = axis.logarithmic ? high * 1.15 : high + margin;
  for (const double tick : std::span(axis.ticks).subspan(axis.tickNames.size()))
    axis.tickNames << numberText(rounded(tick, 4));
  return axis;
}

}  // namespace

double SweepResults::abscissaOf(std::size_t run) const {
  const std::vector<double> numbers = numbersOf(variations.front());
  const std::size_t position = run / curveCount();
  return numbers.empty() ? static_cast<double>(position) : numbers[position];
}

Chart SweepResults::chart(const Measure& measure, bool logarithmic) const {
  Chart chart{.x = axisOf(*this), .y = {measure.label(), logarithmic}};
  if (!logarithmic) chart.y.min = 0;
  const std::vector<double> numbers = numbersOf(variations.front());
  for (std::size_t curve = 0; curve < curveCount(); ++curve) {
    ChartSeries series{
        .name = variations.size() > 1 ? nameOf(variations[1], curve, runs[curve]) : measure.label(),
        .colour = colourOfRun(curve),
        .markers = true};
    ChartSeries band{.colour = series.colour, .width = 0.6};
    bool estimated = false;
    for (std::size_t run = curve, i = 0; run < runs.size(); run += curveCount(), ++i) {
      const Between value = measure.of(runs[run]);
      if (!succeeded(runs[run]) || !std::isfinite(value.high)) continue;
      const double x = numbers.empty() ? static_cast<double>(i) : numbers[i];
      series.points.push_back({x, (value.low + value.high) / 2});
      band.points.push_back({x, value.high});
      band.lowerEdge.push_back({x, value.low});
      estimated = estimated || isEstimate(runs[run], measure);
    }
    series.inLegend = estimated || variations.size() > 1;
    if (estimated) series.name += QObject::tr(" (estimate)");
    for (auto* points : {&series.points, &band.points, &band.lowerEdge})
      std::ranges::sort(*points, {}, &Point::x);
    if (band.points != band.lowerEdge) chart.series.push_back(std::move(band));
    chart.series.push_back(std::move(series));
  }
  if (std::ranges::all_of(chart.series, [](const ChartSeries& series) { return series.points.empty(); }))
    chart.message = QObject::tr("A point appears here for each run.");
  return chart;
}

std::string SweepResults::csv() const {
  std::vector<std::string> keys;
  for (const Variation& variation : variations) keys.push_back(variation.key);
  const std::vector<std::string> probes = probesOf(runs);
  std::string table = runTableHeader(keys, probes);
  for (std::size_t run = 0; run < runs.size(); ++run) {
    std::vector values{variations[0].values[run / curveCount()]};
    if (variations.size() > 1) values.push_back(variations[1].values[run % curveCount()]);
    if (const std::optional<RunOutcome>& outcome = runs[run].outcome)
      table += runTableLine(values, *outcome, peaksAt(probes, runs[run].problem, *outcome));
  }
  return table;
}

std::string SweepResults::latex(const Measure& measure) const {
  std::vector<std::vector<std::string>> cells{{label.toStdString()}};
  for (std::size_t curve = 0; curve < curveCount(); ++curve) {
    const QString suffix =
        variations.size() > 1 ? ", " + nameOf(variations[1], curve, runs[curve]) : QString();
    cells.front().push_back((measure.label() + suffix).toStdString());
  }
  for (std::size_t run = 0; run < runs.size(); ++run) {
    if (run % curveCount() == 0) cells.push_back({variations[0].values[run / curveCount()]});
    const QString text = succeeded(runs[run]) ? textOf(measure.of(runs[run]), measure) : "–";
    cells.back().push_back(text.toStdString() + (isEstimate(runs[run], measure) ? " (estimate)" : ""));
  }
  return latexTable(cells);
}

}  // namespace wavebound
