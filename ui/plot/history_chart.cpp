#include "ui/plot/history_chart.h"

#include <QObject>

#include "ui/plot/scale.h"
#include "ui/theme/term_style.h"

namespace wavebound {
namespace {

using enum Quantity;

std::vector<Quantity> quantitiesOf(PlotKind kind) {
  std::vector<Quantity> quantities{bound, boundSharp};
  if (kind == PlotKind::energy) return {energy, norm};
  if (kind == PlotKind::size) return {dofs, k};
  if (kind == PlotKind::effectivity) return quantities;
  if (kind == PlotKind::terms) quantities.push_back(error);
  quantities.insert(quantities.end(), paperTerms.begin(), paperTerms.end());
  quantities.insert(quantities.end(), {sigma, theta});
  return quantities;
}

const Envelope& curveOf(const Curves& curves, PlotKind kind, Quantity quantity) {
  if (kind == PlotKind::increments) return curves.increments[quantity];
  return kind == PlotKind::effectivity ? curves.effectivity[quantity] : curves.values[quantity];
}

ChartSeries seriesOf(const Curves& curves, const PlotRequest& request, Quantity quantity) {
  const Envelope& curve = curveOf(curves, request.kind, quantity);
  const bool total = quantity == bound || quantity == boundSharp;
  ChartSeries series{.name = labelOf(quantity),
                     .colour = colourOf(quantity),
                     .points = curve.points(),
                     .width = total ? 2.8 : 1.9,
                     .hidden = request.hidden.contains(quantity),
                     .highlighted = request.chosen == quantity,
                     .onRightAxis = quantity == k || quantity == norm,
                     .shortName = shortLabelOf(quantity)};
  if (quantity == k) std::erase_if(series.points, [](Point point) { return point.y == 0; });  // step 0
  if (request.kind != PlotKind::terms && request.kind != PlotKind::increments) return series;
  // Rounding errors would stretch a log axis over many decades.
  const double rounding = roundingShare * curves.values[bound].peak();
  if (request.logarithmic)
    std::erase_if(series.points, [&](Point point) { return point.y <= 0.01 * rounding; });
  if (curves.values[quantity].peak() <= rounding) {
    for (QString* name : {&series.name, &series.shortName})
      *name += curves.values[quantity].peak() == 0 ? " = 0" : " ≈ 0";
    if (request.logarithmic) series.points.clear();
  }
  // These grow by fits and starts, and a log axis has no place for the steps between.
  const bool fitful = quantity == eta1 || quantity == delta1;
  if (request.kind == PlotKind::increments && request.logarithmic && fitful) {
    series.line = LineStyle::none;
    series.markers = true;
    series.width = 0.5;
  }
  return series;
}

/// Whole decades that hold the upper part of every curve, so that the axis seldom moves.
void fitDecades(Chart& chart) {
  Box peaks;
  for (const ChartSeries& series : chart.series) {
    double peak = 0;
    for (const Point& point : series.points) peak = std::max(peak, point.y);
    if (peak > 0 && !series.hidden) peaks.include({0, peak});
  }
  if (peaks.empty()) return;
  chart.y.min = std::pow(10, std::floor(std::log10(peaks.low.y / 5)));
  chart.y.max = std::pow(10, std::ceil(2 * std::log10(peaks.high.y * 1.05)) / 2);
}

void addProbe(HistoryChart& result, const PlotRequest& request, const std::optional<Probe>& probe) {
  Chart& chart = result.chart;
  if (!probe) {
    chart.message = QObject::tr("Press P, then click a point of the domain.");
    return;
  }
  const auto add = [&](Quantity key, ChartSeries series) {
    series.colour = colourOf(key);
    if (request.logarithmic) {
      chart.y.title = QObject::tr("absolute value");
      for (Point& point : series.points) point.y = std::abs(point.y);
    }
    series.hidden = request.hidden.contains(key);
    chart.series.push_back(std::move(series));
    result.quantities.push_back(key);
  };
  add(norm, {.name = QObject::tr("U at (%1, %2)").arg(prettyNumber(probe->at.x), prettyNumber(probe->at.y)),
             .points = probe->solution});
  if (!probe->exact.empty())
    add(errorMax, {.name = QObject::tr("exact u"), .points = probe->exact, .line = LineStyle::dashed});
}

void addPinned(HistoryChart& result, const PlotRequest& request, const Curves& curves) {
  const bool hidden = request.hidden.contains(pinnedEntry);
  for (const Quantity quantity : quantitiesOf(request.kind)) {
    ChartSeries series = seriesOf(curves, request, quantity);
    if (series.points.empty()) continue;
    series.name = QObject::tr("%1, pinned").arg(series.name);
    series.line = series.markers ? LineStyle::dotted : LineStyle::dashed;
    series.width = 1.5;
    series.hidden = series.hidden || hidden;
    series.markers = series.highlighted = series.inLegend = false;
    result.chart.series.push_back(std::move(series));
    result.quantities.push_back(quantity);
  }
  result.chart.series.push_back(
      {.name = QObject::tr("pinned run"), .line = LineStyle::dashed, .hidden = hidden});
  result.quantities.push_back(pinnedEntry);
  result.chart.x.max = std::max(result.chart.x.max.value_or(0), curves.endTime);
}

}  // namespace

HistoryChart historyChart(const Curves& curves, const PlotRequest& request,
                          const std::optional<PinnedRun>& pinned, const std::optional<Probe>& probe) {
  HistoryChart result;
  Chart& chart = result.chart;
  chart.x = {.title = "t", .min = 0, .max = curves.endTime};
  chart.y.logarithmic = chart.right.logarithmic = request.logarithmic;
  chart.marks = curves.meshChanges;
  chart.marksName = QObject::tr("new mesh");
  if (curves.values[t].empty()) {
    chart.message = QObject::tr("The bounds and their terms appear here as the run goes on.");
    return result;
  }
  if (request.kind == PlotKind::probe) {
    addProbe(result, request, probe);
    return result;
  }
  for (const Quantity quantity : quantitiesOf(request.kind)) {
    if (curves.values[quantity].empty()) continue;
    chart.series.push_back(seriesOf(curves, request, quantity));
    result.quantities.push_back(quantity);
  }
  if (pinned) addPinned(result, request, pinned->curves);

  if (request.kind == PlotKind::effectivity) {
    chart.y.title = QObject::tr("bound / error");
    chart.y.min = request.logarithmic ? 1 : 0;
    if (curves.values[error].empty()) {
      chart.message =
          QObject::tr("The effectivity is a bound over the true error, so it needs an exact solution.");
    }
  } else if (request.kind == PlotKind::energy || request.kind == PlotKind::size) {
    const std::vector<Quantity> sides = quantitiesOf(request.kind);
    chart.y.title = toText(term(sides[0]).name);
    chart.right.title = toText(term(sides[1]).name);
    if (!request.logarithmic) chart.y.min = chart.right.min = 0;
  } else if (request.logarithmic) {
    fitDecades(chart);
  }
  return result;
}

}  // namespace wavebound
