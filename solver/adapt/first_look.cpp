#include "solver/adapt/first_look.h"

#include "solver/guarantee/peak.h"
#include "solver/mesh/locate.h"

namespace wavebound {
namespace {

/// Half the spacing of the nodes around the point; nothing outside the domain.
std::optional<double> reachAt(Point point, const RunMesh& mesh) {
  const std::optional<int> cell = cellAt(*mesh.geometry, point);
  if (!cell) return std::nullopt;
  return cellDiameter(*mesh.geometry, *cell) / (2 * mesh.setting.degree);
}

/// Whether most of the spike's fall comes within a quarter of the reach. A smooth crest has a sixteenth
/// there.
bool fitsWithin(const Formula& datum, const Peak& spike, Point offset, double delay) {
  const double near = prominence(datum, spike, 0.25 * offset, delay / 4);
  return near > spike.height / 2 && near > 0.6 * prominence(datum, spike, offset, delay);
}

/// The derived source of a free wave may be nothing but rounding errors.
bool sourceIsNoise(const Setting& setting, double end) {
  if (!setting.data.exact) return false;
  const auto sizeOf = [&](const Formula& g) {
    return findPeak(g, boundingBox(*setting.base), {0, end}).height;
  };
  return sizeOf(setting.data.f) <
         1e-11 * sizeOf(setting.data.exact->derivative(Variable::t).derivative(Variable::t));
}

}  // namespace

std::optional<Point> findUnresolvedPlace(const Formula& datum, const RunMesh& mesh, double t) {
  if (!datum.dependsOn(Variable::x) && !datum.dependsOn(Variable::y)) return std::nullopt;
  const Box box = boundingBox(*mesh.geometry);
  const Peak peak = findPeak(datum, box, {t, t});
  if (const auto reach = reachAt(peak.place, mesh); reach && peak.height > 0) {
    for (const Point offset : {Point{*reach, 0}, Point{0, *reach}}) {
      if (prominence(datum, peak, offset, 0) > peak.height / 2) return peak.place;
    }
  }
  const std::optional<Peak> spike = findSpike(datum, box, {t, t}, {Variable::x, Variable::y});
  const std::optional<double> reach = spike ? reachAt(spike->place, mesh) : std::nullopt;
  if (reach && (fitsWithin(datum, *spike, {*reach, 0}, 0) || fitsWithin(datum, *spike, {0, *reach}, 0)))
    return spike->place;
  return std::nullopt;
}

std::vector<double> timesToCheckSource(const Setting& setting, double end) {
  const Formula& f = setting.data.f;
  if (sourceIsNoise(setting, end)) return {};
  const Box box = boundingBox(*setting.base);
  std::vector<double> times{0, end, findPeak(f, box, {0, end}).t};
  if (const auto spike = findSpike(f, box, {0, end}, {Variable::x, Variable::y})) times.push_back(spike->t);
  return times;
}

bool stepsMissSource(const Setting& setting, const TimeGrid& grid) {
  const Formula& f = setting.data.f;
  if (!f.dependsOn(Variable::t) || sourceIsNoise(setting, grid.end())) return false;
  const Box box = boundingBox(*setting.base);
  if (const auto spike = findSpike(f, box, {0, grid.end()}, {Variable::t});
      spike && cellAt(*setting.base, spike->place)) {
    int n = 1;
    while (n < grid.steps() && grid.time(n) < spike->t) ++n;
    if (fitsWithin(f, *spike, {}, grid.step(n))) return true;
  }
  const Peak peak = findPeak(f, box, {0, grid.end()});
  if (peak.height == 0 || !cellAt(*setting.base, peak.place)) return false;

  // At the peak's place, f must not range over most of the peak's height within one step. A sine does so with
  // fewer than about eight steps a period.
  constexpr double allowedShare = 0.75;
  constexpr int stepsTried = 1000;
  static const LineRule rule = gaussRule(5);
  const auto tooLong = [&](int n) {
    const double start = grid.time(n - 1);
    const double first = f(peak.place.x, peak.place.y, std::clamp(peak.t, start, grid.time(n)));
    Interval range{first, first};
    for (const double x : rule.points) {
      const double value = f(peak.place.x, peak.place.y, start + x * grid.step(n));
      range = {std::min(range.low, value), std::max(range.high, value)};
    }
    return range.high - range.low > allowedShare * peak.height;
  };
  const int stride = grid.steps() / stepsTried + 1;
  for (int n = 1; n <= grid.steps(); ++n) {
    const bool holdsPeak = grid.time(n - 1) <= peak.t && peak.t <= grid.time(n);
    if ((n % stride == 0 || holdsPeak) && tooLong(n)) return true;
  }
  return false;
}

}  // namespace wavebound
