#include "ui/plot/history_chart.h"

#include <QObject>

#include "ui/plot/scale.h"
#include "ui/theme/term_style.h"

namespace wavebound {
namespace {

using enum Quantity;

/// The curves that a plot offers, and the few of them that wait to be asked for.
struct Offer {
  std::vector<Quantity> usual;
  std::vector<Quantity> spare;
};

bool hasPanel(Quantity quantity) { return term(quantity).column.starts_with("eta"); }

Offer offerOf(PlotKind kind, Scheme scheme) {
  if (kind == PlotKind::energy) return {{energy, energyIn, energyLost, norm}};
  if (kind == PlotKind::size) return {{dofs, k}};
  Offer offer{{bound, boundSharp}};
  if (kind == PlotKind::effectivity) return offer;
  if (kind != PlotKind::increments) offer.usual.insert(offer.usual.end(), {error, errorHigh, normMax});
  if (kind == PlotKind::panels) {
    std::ranges::copy_if(partsOf(bound, scheme), std::back_inserter(offer.usual), hasPanel);
    return offer;
  }
  for (const Quantity part : partsOf(bound, scheme)) offer.usual.push_back(part);
  std::ranges::copy_if(partsOf(boundSharp, scheme), std::back_inserter(offer.spare),
                       [&](Quantity part) { return term(part, scheme).weight == 0; });
  if (kind != PlotKind::terms) return offer;
  // The terms that stay level, and a sharp bound that all but repeats the first.
  const auto waits = [&](Quantity curve) {
    return curve == delta1 || curve == initial || (curve == boundSharp && scheme == Scheme::newmark);
  };
  std::ranges::copy_if(offer.usual, std::back_inserter(offer.spare), waits);
  std::erase_if(offer.usual, waits);
  offer.spare.insert(offer.spare.end(), {errorTime, errorSpace});
  return offer;
}

bool among(const std::vector<Quantity>& list, Quantity quantity) {
  return std::ranges::find(list, quantity) != list.end();
}

/// A lesson may ask for any column.
std::vector<Quantity> quantitiesOf(const PlotRequest& request, Scheme scheme) {
  const Offer offer = offerOf(request.kind, scheme);
  std::vector<Quantity> quantities = offer.usual;
  quantities.insert(quantities.end(), offer.spare.begin(), offer.spare.end());
  if (request.kind == PlotKind::effectivity) return quantities;
  for (const Quantity quantity : request.curves.opening) {
    if (!among(quantities, quantity) && quantity != errorLow) quantities.push_back(quantity);
  }
  return quantities;
}

/// The band, which goes by its upper edge, comes and goes with the true error.
Quantity keyOf(Quantity quantity) { return quantity == errorLow || quantity == errorHigh ? error : quantity; }

bool isHidden(const PlotRequest& request, CurveKey key, Scheme scheme = {}) {
  const CurveChoice& choice = request.curves;
  if (const auto toggled = choice.toggled.find(key); toggled != choice.toggled.end()) return !toggled->second;
  const auto* quantity = std::get_if<Quantity>(&key);
  if (!quantity) return false;
  if (choice.opening.empty()) return among(offerOf(request.kind, scheme).spare, *quantity);
  return std::ranges::find(choice.opening, *quantity, keyOf) == choice.opening.end();
}

const Envelope& curveOf(const Curves& curves, PlotKind kind, Quantity quantity) {
  if (kind == PlotKind::increments) return curves.increments[quantity];
  return kind == PlotKind::effectivity ? curves.greatestEffectivity[quantity] : curves.values[quantity];
}

ChartSeries seriesOf(const Curves& curves, const PlotRequest& request, Quantity quantity) {
  const Envelope& curve = curveOf(curves, request.kind, quantity);

  const bool twoAxes = request.kind == PlotKind::energy || request.kind == PlotKind::size;
  ChartSeries series{.name = labelOf(quantity, curves.scheme),
                     .colour = colourOf(quantity),
                     .points = curve.points(),
                     .width = isTotal(quantity) ? 2.8 : 1.9,
                     .hidden = isHidden(request, keyOf(quantity), curves.scheme),
                     .highlighted = request.chosen == keyOf(quantity),
                     .onRightAxis = twoAxes && (quantity == k || quantity == norm),
                     .shortName = shortLabelOf(quantity, curves.scheme)};
  // One that the user has hidden keeps its place, for a second click.
  series.inLegend = !series.hidden || request.curves.toggled.contains(keyOf(quantity));
  if (request.kind == PlotKind::effectivity && curves.values[errorMax].empty()) {
    series.lowerEdge = curves.leastEffectivity[quantity].points();
    series.width = 1.4;
  }
  if (quantity == errorHigh) {
    series.name = curves.bandGuaranteed ? QObject::tr("largest error, enclosed")
                                        : QObject::tr("largest error, estimated");
    series.shortName = QObject::tr("error band");
    series.lowerEdge = curves.values[errorLow].points();
    series.width = series.highlighted ? 2 : 1.2;
    return series;
  }
  if (quantity == normMax) {
    series.name = series.shortName;
    series.line = LineStyle::dotted;
  }
  if (quantity == k) std::erase_if(series.points, [](Point point) { return point.y == 0; });  // step 0
  if (request.kind == PlotKind::effectivity || twoAxes) return series;
  // Rounding errors would stretch a log axis over many decades.
  const double rounding = curves.unstable ? 0 : roundingShare * curves.values[bound].peak();
  const std::size_t count = series.points.size();
  if (request.logarithmic)
    std::erase_if(series.points, [&](Point point) { return point.y <= 0.01 * rounding; });
  if (curves.values[quantity].peak() <= rounding) {
    for (QString* name : {&series.name, &series.shortName})
      *name += curves.values[quantity].peak() == 0 ? " = 0" : " ≈ 0";
    if (request.logarithmic) series.points.clear();
    if (!series.highlighted && !request.curves.toggled.contains(quantity)) series.inLegend = false;
  }
  if (request.kind == PlotKind::panels && hasPanel(quantity)) {
    series.panel = static_cast<int>(std::ranges::count_if(
        partsOf(bound, curves.scheme), [&](Quantity part) { return hasPanel(part) && part < quantity; }));
    series.points =
        curve.peak() <= rounding ? std::vector<Point>{{0, 0}, curve.points().back()} : curve.points();
    if (curve.peak() <= rounding) series.points.back().y = 0;
    series.hidden = false;
  }
  // Some terms grow by fits and starts, and a log axis has no place for the steps between.
  const bool fitful = 10 * series.points.size() < 9 * count;
  if (request.kind == PlotKind::increments && request.logarithmic && fitful) {
    series.line = LineStyle::none;
    series.markers = true;
    series.width = 0.5;
  }
  return series;
}

/// Whole decades that hold the upper part of every curve, so that the axis seldom moves. A run that blows up
/// also keeps the quiet start of its curves in sight.
void fitDecades(Chart& chart, bool unstable) {
  constexpr std::size_t firstPoints = 4;
  Box peaks;
  for (const ChartSeries& series : chart.series) {
    if (series.hidden || series.points.empty() || series.panel) continue;
    const double peak = std::ranges::max(series.points, {}, &Point::y).y;
    // The very first value may be mere rounding.
    const double soon = series.points[std::min(firstPoints, series.points.size() - 1)].y;
    const double start = std::min(soon, std::max(series.points.front().y, 1e-6 * soon));
    if (peak > 0) peaks.include({0, peak});
    if (unstable && start > 0) peaks.include({0, start});
  }
  if (peaks.empty()) return;
  chart.y.min = std::pow(10, std::floor(std::log10(peaks.low.y / 5)));
  chart.y.max = std::pow(10, std::ceil(2 * std::log10(peaks.high.y * 1.05)) / 2);
}

void add(HistoryChart& result, CurveKey key, ChartSeries series) {
  result.chart.series.push_back(std::move(series));
  result.keys.push_back(key);
}

void addTolerance(HistoryChart& result, const PlotRequest& request, double tolerance, double end) {
  add(result, Extra::tolerance,
      {.name = QObject::tr("tolerance"),
       .colour = colourOf(boundSharp),
       .points = {{0, tolerance}, {end, tolerance}},
       .line = LineStyle::dotted,
       .width = 2.4,
       .hidden = isHidden(request, Extra::tolerance)});
}

/// One for each series that asks for it. They are linear, since each has only its own size to show.
void addPanels(Chart& chart) {
  for (const ChartSeries& series : chart.series) {
    if (!series.panel) continue;
    chart.panels.resize(std::max<std::size_t>(chart.panels.size(), *series.panel + 1));
    ChartAxis& axis = chart.panels[*series.panel];
    if (axis.title.isEmpty()) axis = {.title = series.name, .min = 0};
  }
}

/// Twice every term would be a thicket.
bool worthPinning(Quantity quantity, const PlotRequest& request) {
  if (quantity == normMax) return false;
  if (request.kind != PlotKind::terms && request.kind != PlotKind::increments) return true;
  return quantity == bound || keyOf(quantity) == error || request.chosen == quantity ||
         among(request.curves.opening, quantity);
}

/// The axis that the pinned run had, widened only for a curve that would be out of sight.
void holdDecades(Chart& chart, const ChartAxis& before, bool halfWay) {
  if (!before.min || !before.max || !chart.y.min || !chart.y.max) return;
  const auto sunk = [&](const ChartSeries& series) {
    return !series.hidden && !series.panel && !series.points.empty() &&
           std::ranges::max(series.points, {}, &Point::y).y < *before.min;
  };
  if (!halfWay || std::ranges::none_of(chart.series, sunk)) chart.y.min = before.min;
  chart.y.max = std::max(*chart.y.max, *before.max);
}

void addPinned(HistoryChart& result, const PlotRequest& request, const PinnedCurves& pinned) {
  const Curves& curves = *pinned.curves;
  const bool hidden = isHidden(request, Extra::pinnedRun);
  for (const Quantity quantity : quantitiesOf(request, curves.scheme)) {
    if (curves.values[quantity].empty() || !curves.matters(quantity) || !worthPinning(quantity, request))
      continue;
    ChartSeries series = seriesOf(curves, request, quantity);
    if (series.points.empty()) continue;
    series.name = QObject::tr("%1, pinned").arg(series.name);
    series.line = series.markers ? LineStyle::dotted : LineStyle::dashed;
    series.width = series.lowerEdge.empty() ? 1.5 : 1;
    series.hidden = series.hidden || hidden;
    series.markers = series.highlighted = series.inLegend = false;
    add(result, keyOf(quantity), std::move(series));
  }
  add(result, Extra::pinnedRun,
      {.name = QObject::tr("pinned run: %1").arg(pinned.name), .line = LineStyle::dashed, .hidden = hidden});
  result.chart.x.max = std::max(result.chart.x.max.value_or(0), curves.endTime);
}

}  // namespace

HistoryChart historyChart(const Curves& curves, const PlotRequest& request, const PinnedCurves& pinned) {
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

  for (const Quantity quantity : quantitiesOf(request, curves.scheme)) {
    if (!curves.values[quantity].empty() && curves.matters(quantity))
      add(result, keyOf(quantity), seriesOf(curves, request, quantity));
  }
  if (curves.tolerance && request.kind == PlotKind::terms)
    addTolerance(result, request, *curves.tolerance, curves.endTime);
  if (pinned.curves) addPinned(result, request, pinned);
  addPanels(chart);
  if (request.kind == PlotKind::effectivity) {
    chart.y.title = QObject::tr("bound / error");
    chart.y.min = request.logarithmic ? 1 : 0;
    if (curves.leastEffectivity[bound].empty()) {
      chart.message = QObject::tr(
          "The effectivity is a bound over the true error. It appears once that error is "
          "enclosed away from zero, or is known from an exact solution.");
    }
  } else if (request.kind == PlotKind::energy || request.kind == PlotKind::size) {
    const std::vector<Quantity> sides = offerOf(request.kind, curves.scheme).usual;
    chart.y.title = toText(term(sides.front()).name);
    chart.right.title = toText(term(sides.back()).name);
    if (!request.logarithmic) chart.y.min = chart.right.min = 0;
  } else {
    chart.y.title =
        request.kind == PlotKind::increments ? QObject::tr("added per step") : QObject::tr("size in L²");
    if (request.logarithmic) fitDecades(chart, curves.unstable);
    if (request.logarithmic && pinned.curves && !curves.unstable)
      holdDecades(chart, historyChart(*pinned.curves, request).chart.y,
                  curves.values[t].peak() > curves.endTime / 2);
  }
  return result;
}

}  // namespace wavebound
