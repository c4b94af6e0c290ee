#include "ui/compare/run_report.h"

#include "solver/base/text.h"
#include "solver/io/result_tables.h"
#include "ui/plot/scale.h"
#include "ui/theme/term_style.h"

namespace wavebound {
namespace {

using enum Quantity;

/// The curve of a measure, as a band where only the enclosure knows it.
ChartSeries curveOf(const Curves& curves, const Measure& measure) {
  const bool exact = !curves.values[errorMax].empty();
  const Quantity quantity = measure.quantity;
  if (measure.kind == Measure::Kind::effectivity) {
    return {.points = curves.greatestEffectivity[quantity].points(),
            .width = exact ? 2.2 : 1.2,
            .lowerEdge = exact ? std::vector<Point>() : curves.leastEffectivity[quantity].points()};
  }
  if (quantity != errorMax || exact) return {.points = curves.values[quantity].points(), .width = 2.2};
  return {.points = curves.values[errorHigh].points(),
          .width = 1.2,
          .lowerEdge = curves.values[errorLow].points()};
}

/// From a little below the least of the curves' ends, since all start from nothing. A run that has blown up
/// is left to leave the plot.
void fitLogAxis(Chart& chart, const std::vector<double>& peaks) {
  if (peaks.empty()) return;
  const auto [least, most] = std::ranges::minmax(peaks);
  chart.y.min = std::pow(10, std::floor(std::log10(least / 3)));
  chart.y.max = std::pow(10, std::ceil(2 * std::log10(most * 1.05)) / 2);
}

bool hasFailed(const SetRun& run) { return !run.failure().isEmpty(); }

std::vector<Measure> tabledMeasures(const std::vector<SetRun>& runs) {
  std::vector<Measure> listed{{bound}, {boundSharp}, {errorMax}, {bound, Measure::Kind::effectivity}};
  for (const Term& each : terms()) {
    const auto has = [&](const SetRun& run) {
      const std::vector<Quantity> parts = partsOf(bound, run.problem.method.scheme);
      return std::ranges::count(parts, each.quantity) > 0 && run.record.curves().matters(each.quantity);
    };
    if (std::ranges::any_of(runs, has)) listed.push_back({each.quantity});
  }
  listed.push_back({normMax});
  for (const std::string& probe : probesOf(runs)) listed.push_back(peakAt(probe));
  listed.insert(listed.end(), {{dofs}, {step, Measure::Kind::seconds}});
  return listed;
}

QString standingOf(const SetRun& run) {
  if (hasFailed(run)) return QObject::tr("failed");
  if (!run.outcome) return QObject::tr("unfinished");
  return run.outcome->guaranteed() ? QObject::tr("guaranteed") : QObject::tr("estimate");
}

}  // namespace

QString textOf(Between value, const Measure& measure) {
  if (!value.known()) return "–";
  if (measure.quantity == dofs || measure.quantity == cells)
    return QString::fromStdString(formatCount(std::llround(value.low)));
  if (std::isinf(value.high)) return QObject::tr("over %1").arg(prettyNumber(value.low, 2));
  if (value.low < value.high) return prettyInterval(value.low, value.high, 2, "–");
  return prettyNumber(value.low, measure.kind == Measure::Kind::seconds ? 2 : 3);
}

Chart historyOfRuns(const std::vector<SetRun>& runs, const QStringList& names, const Measure& measure,
                    bool logarithmic) {
  Chart chart{.x = {.title = "t", .min = 0}, .y = {measure.label(), logarithmic}};
  const bool withError = measure.kind == Measure::Kind::column && isTotal(measure.quantity);
  const bool onlyAtTheEnd = measure.kind == Measure::Kind::seconds || measure.kind == Measure::Kind::peak;
  std::vector<double> peaks;
  bool errorShown = false;
  for (std::size_t index = 0; index < runs.size(); ++index) {
    const Curves& curves = runs[index].record.curves();
    const QString& name = names[static_cast<int>(index)];
    chart.x.max = std::max(chart.x.max.value_or(0), curves.endTime);
    const auto add = [&](ChartSeries series) {
      series.colour = colourOfRun(index);
      const double peak = series.points.empty() ? 0 : std::ranges::max(series.points, {}, &Point::y).y;
      if (peak > 0 && !curves.unstable) peaks.push_back(peak);
      chart.series.push_back(std::move(series));
    };
    ChartSeries series = onlyAtTheEnd ? ChartSeries() : curveOf(curves, measure);
    series.name = name;
    add(series);
    const ChartSeries error = curveOf(curves, {errorMax});
    if (!withError || error.points.empty()) continue;
    errorShown = true;
    add({.name = QObject::tr("true error, %1").arg(name),
         .points = error.points,
         .line = LineStyle::dotted,
         .width = 2,
         .inLegend = false});
  }
  if (errorShown) chart.series.push_back({.name = QObject::tr("true error"), .line = LineStyle::dotted});
  if (chart.x.max.value_or(0) == 0) chart.x.max = 1;
  if (logarithmic && measure.kind == Measure::Kind::column) fitLogAxis(chart, peaks);
  if (peaks.empty()) {
    chart.message = onlyAtTheEnd               ? QObject::tr("The table has this number.")
                    : measure.needsTrueError() ? QObject::tr("This appears once the true error is enclosed.")
                                               : QObject::tr("It is zero so far.");
  }
  return chart;
}

std::vector<ReportRow> reportOf(const std::vector<SetRun>& runs) {
  std::vector<ReportRow> rows{{QObject::tr("the bounds are")}};
  for (const SetRun& run : runs) rows.front().values << standingOf(run);
  for (const Measure& measure : tabledMeasures(runs)) {
    ReportRow& row = rows.emplace_back(ReportRow{measure.label(), measure});
    double first = 0;
    for (const SetRun& run : runs) {
      Between value = measure.of(run);
      const bool isTerm = measure.kind == Measure::Kind::column && !term(measure.quantity).symbol.empty();
      if (isTerm && value.high < roundingShare * run.lastRow()[bound]) value = {0, 0};
      const bool doubted = value.low < value.high && !run.bandGuaranteed;
      row.values << (doubted ? QObject::tr("about ") : "") + textOf(value, measure);
      const double middle = run.outcome ? (value.low + value.high) / 2 : 0;
      if (&run == runs.data()) first = middle;
      const double ratio = middle / first;
      row.ratios << (row.values.back() != row.values.front() && std::isnormal(ratio)
                         ? "×" + prettyNumber(ratio, 2)
                         : QString());
    }
  }
  return rows;
}

std::string reportLatex(const std::vector<SetRun>& runs, const QStringList& names) {
  std::vector<std::vector<std::string>> cells{{""}};
  for (const QString& name : names) cells.front().push_back(name.toStdString());
  for (const ReportRow& row : reportOf(runs)) {
    cells.push_back({row.heading.toStdString()});
    for (int run = 0; run < row.values.size(); ++run) {
      const QString ratio = row.ratios.value(run);
      cells.back().push_back((row.values[run] + (ratio.isEmpty() ? "" : " (" + ratio + ")")).toStdString());
    }
  }
  return latexTable(cells);
}

std::string reportCsv(const std::vector<SetRun>& runs, const QStringList& names) {
  const std::vector<std::string> probes = probesOf(runs);
  std::string table = runTableHeader(std::vector<std::string>{"run"}, probes);
  for (std::size_t index = 0; index < runs.size(); ++index) {
    if (const std::optional<RunOutcome>& outcome = runs[index].outcome)
      table += runTableLine(std::vector{names[static_cast<int>(index)].toStdString()}, *outcome,
                            peaksAt(probes, runs[index].problem, *outcome));
  }
  return table;
}

}  // namespace wavebound
