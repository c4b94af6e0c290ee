#include "ui/plot/listener_charts.h"

#include "solver/problem/wave_data.h"
#include "ui/base/round_numbers.h"
#include "ui/plot/scale.h"
#include "ui/run/listening.h"
#include "ui/run/run_controller.h"
#include "ui/theme/theme.h"

namespace wavebound {
namespace {

using Curve = std::vector<Point>;

/// What can be seen of a curve from x = 0 to `end`.
Curve thinned(const Curve& curve, double end, bool logarithmic) {
  Envelope envelope;
  for (const Point point : curve) {
    if (point.x > end) break;
    envelope.add(static_cast<int>(point.x / end * Curves::slices),
                 {point.x, logarithmic ? std::abs(point.y) : point.y});
  }
  return envelope.points();
}

/// A series for each plotted probe and for its reference, in full. The references lie on top.
Chart probeSeries(const Listening& listening, const ListenerRequest& request) {
  const RunController& run = listening.run();
  const QString truth =
      isBlank(run.record().problem().data.exact) ? QObject::tr("companion Z") : QObject::tr("exact u");
  Chart chart;
  std::vector<ChartSeries> computed;
  for (const Listener& probe : listening.plottedProbes()) {
    const std::optional<std::size_t> column = listening.recorded(probe);
    const QColor colour = Listening::colourOf(probe);
    const bool hidden = request.hidden.contains(probe.name);
    computed.push_back({.name = probe.name, .colour = colour, .width = 2.2, .hidden = hidden});
    if (!column || *column >= run.probeRecord().probes()) continue;
    const Curve& signal = computed.back().points = run.probeRecord().signal(*column);

    Curve reference = listening.reference(probe);
    std::erase_if(reference, [&](Point point) { return signal.empty() || point.x > signal.back().x; });
    if (reference.empty()) continue;
    chart.series.push_back({.name = QObject::tr("%1 at %2").arg(truth, probe.name),
                            .colour = blend(colour, themeColours().text, 0.65),
                            .points = std::move(reference),
                            .line = LineStyle::dashed,
                            .width = 1.3,
                            .hidden = hidden || request.hidden.contains(truth),
                            .inLegend = false});
  }
  if (computed.empty()) chart.message = QObject::tr("Press P, then click a point of the domain.");
  if (!chart.series.empty())
    computed.push_back({.name = truth, .line = LineStyle::dashed, .hidden = request.hidden.contains(truth)});
  std::ranges::move(computed, std::back_inserter(chart.series));
  chart.y.logarithmic = request.logarithmic;
  return chart;
}

double peakOf(const Chart& chart) {
  double peak = 0;
  for (const ChartSeries& series : chart.series) {
    for (const Point point : series.points) peak = series.hidden ? peak : std::max(peak, std::abs(point.y));
  }
  return peak;
}

/// A round range, so that the axis seldom moves. Until the run ends, it does not magnify what runs ahead of
/// the wave.
void fitHeight(Chart& chart, double peak, bool symmetric, const RunController& run) {
  if (run.shown() && run.solver() != RunController::Solver::finished)
    peak = std::max(peak, 0.05 * run.record().extents().at(FieldKind::solution).peak);
  if (!(peak > 1e-290 && peak < 1e290)) return;
  chart.y.max = roundedUp(peak);
  chart.y.min = chart.y.logarithmic ? 1e-4 * *chart.y.max : symmetric ? -*chart.y.max : 0;
}

/// One series for each stretch of a cut that lies in the domain.
void addStretches(Chart& chart, ChartSeries style, const std::vector<double>& values, double first,
                  double last) {
  chart.series.push_back(style);
  style.inLegend = false;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double at = std::lerp(first, last, static_cast<double>(i) / static_cast<double>(values.size() - 1));
    if (!std::isnan(values[i])) {
      chart.series.back().points.push_back({at, chart.y.logarithmic ? std::abs(values[i]) : values[i]});
    } else if (!chart.series.back().points.empty()) {
      chart.series.push_back(style);
    }
  }
}

}  // namespace

Chart signalChart(const Listening& listening, const ListenerRequest& request) {
  const RunRecord& record = listening.run().record();
  Chart chart = probeSeries(listening, request);
  chart.x = {.title = "t", .min = 0, .max = record.info().endTime};
  chart.y.title = request.logarithmic ? QObject::tr("absolute value") : QObject::tr("displacement");
  for (ChartSeries& series : chart.series)
    series.points = thinned(series.points, record.info().endTime, request.logarithmic);
  fitHeight(chart, peakOf(chart), true, listening.run());
  return chart;
}

Chart spectrumChart(const Listening& listening, const ListenerRequest& request) {
  Chart chart = probeSeries(listening, request);
  for (ChartSeries& series : chart.series) series.points = spectrumOf(series.points);
  const double visible = (request.logarithmic ? 1e-3 : 0.02) * peakOf(chart);
  double reach = 0;
  for (const ChartSeries& series : chart.series) {
    for (const Point point : series.points)
      reach = !series.hidden && point.y > visible ? std::max(reach, point.x) : reach;
  }
  const double end = reach > 0 ? roundedUp(1.1 * reach) : 1;
  chart.x = {.title = "ω", .min = 0, .max = end};
  chart.y.title = QObject::tr("amplitude");
  for (ChartSeries& series : chart.series) series.points = thinned(series.points, end, false);
  fitHeight(chart, peakOf(chart), false, listening.run());
  return chart;
}

Chart cutChart(const Listening& listening, const ListenerRequest& request) {
  const std::optional<Listener> cut = listening.chosen(Listener::Kind::cut);
  if (!cut) return {.message = QObject::tr("Press P, then drag a line across the domain.")};
  const std::optional<std::size_t> index = listening.recorded(*cut);
  const Snapshot* shown = listening.run().shown();
  if (!index || !shown) return {.message = QObject::tr("The cut appears here as the run goes on.")};

  // A cut along an axis is read by its coordinate.
  const bool upright = cut->from.x == cut->to.x;
  const bool level = cut->from.y == cut->to.y;
  const double first = upright ? cut->from.y : level ? cut->from.x : 0;
  const double last = upright ? cut->to.y : level ? cut->to.x : length(cut->to - cut->from);
  Chart chart{
      .x = {.title = upright ? "y"
                     : level ? "x"
                             : QObject::tr("distance along the cut"),
            .min = std::min(first, last),
            .max = std::max(first, last)},
      .y = {.title = request.logarithmic ? QObject::tr("absolute value") : QObject::tr("displacement"),
            .logarithmic = request.logarithmic}};

  const CutProfile& profile = shown->frame->cuts[*index];
  const QString mean = QObject::tr("root mean square over time");
  const QString wave = QObject::tr("U along %1").arg(cut->name);
  addStretches(chart, {.name = mean, .width = 2.8, .hidden = request.hidden.contains(mean)},
               profile.rootMeanSquare, first, last);
  addStretches(chart,
               {.name = wave, .colour = Listening::colourOf(*cut), .hidden = request.hidden.contains(wave)},
               profile.values, first, last);

  double peak = 0;
  const bool onlyMean = request.hidden.contains(wave);
  for (const Snapshot& snapshot : listening.run().record().snapshots()) {
    const CutProfile& each = snapshot.frame->cuts[*index];
    for (const double value : onlyMean ? each.rootMeanSquare : each.values)
      peak = std::max(peak, std::abs(value));
  }
  fitHeight(chart, peak, !onlyMean, listening.run());
  return chart;
}

}  // namespace wavebound
