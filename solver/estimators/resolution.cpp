#include "solver/estimators/resolution.h"

#include "solver/base/text.h"
#include "solver/estimators/peak.h"
#include "solver/mesh/locate.h"

namespace wavebound {
namespace {

/// ∫g², by a rule of this degree.
double squaredIntegral(const BatchEvaluator& datum, const Discretization& mesh, int degree, double t) {
  const Quadrature quadrature(mesh.mesh, degree, mesh.setting.workers);
  return quadrature.workers().sum<1>(
      simd::padded(quadrature.cells()), quadrature.chunk(), [&](int begin, int end) {
        const Quadrature::Coordinates at = quadrature.coordinates(begin, end);
        Samples values(end - begin, quadrature.points());
        datum.evaluate(at.x, at.y, t, values.data());
        std::array<double, 1> total{};
        for (int cell = begin; cell < end; ++cell) {
          for (int q = 0; q < quadrature.points(); ++q) {
            total[0] += quadrature.weightAt(cell, q) * values(cell - begin, q) * values(cell - begin, q);
          }
        }
        return total;
      })[0];
}

bool rulesDisagree(const Formula& datum, const Discretization& mesh, double t) {
  constexpr double allowedShare = 0.02;
  const BatchEvaluator evaluator(datum);
  const int degree = 2 * mesh.setting.degree + 2;
  const double used = squaredIntegral(evaluator, mesh, degree, t);
  const double finer = squaredIntegral(evaluator, mesh, degree + 2, t);
  return std::abs(used - finer) > allowedShare * finer;
}

/// Whether the datum falls to less than half its peak within half the spacing of the nodes, on opposite
/// sides.
bool peakFitsBetweenNodes(const Formula& datum, const Peak& peak, const Discretization& mesh) {
  const std::optional<int> cell = cellAt(*mesh.mesh, peak.place);
  if (!cell) return false;
  const double reach = cellDiameter(*mesh.mesh, *cell) / (2 * mesh.setting.degree);
  const double top = datum(peak.place.x, peak.place.y, peak.t);
  const auto fallen = [&](Point offset) {
    return datum(peak.place.x + offset.x, peak.place.y + offset.y, peak.t) / top < 0.5;
  };
  return (fallen({reach, 0}) && fallen({-reach, 0})) || (fallen({0, reach}) && fallen({0, -reach}));
}

}  // namespace

std::optional<std::string> checkResolutionInSpace(const std::string& name, const Formula& datum,
                                                  const Discretization& mesh, double t) {
  if (!datum.dependsOn(Variable::x) && !datum.dependsOn(Variable::y)) return std::nullopt;
  const Peak peak = findPeak(datum, boundingBox(*mesh.mesh), {t, t});
  const bool narrow = peak.height > 0 && peakFitsBetweenNodes(datum, peak, mesh);
  if (!narrow && !rulesDisagree(datum, mesh, t)) return std::nullopt;
  return "The mesh is too coarse to resolve " + name + (narrow ? " near " + describe(peak.place) : "") +
         ". Quadrature may miss part of it, and then so do the bounds: refine the mesh.";
}

std::optional<std::string> checkResolutionInTime(const Setting& setting, const TimeGrid& grid) {
  const Formula& f = setting.data.f;
  if (!f.dependsOn(Variable::t)) return std::nullopt;
  const Peak peak = findPeak(f, boundingBox(*setting.base), {0, grid.end()});
  if (peak.height == 0 || !cellAt(*setting.base, peak.place)) return std::nullopt;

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
    if ((n % stride == 0 || holdsPeak) && tooLong(n)) {
      return "The time step is too coarse to resolve f near t = " + formatNumber(grid.time(n)) +
             ". Quadrature may miss part of it, and then so do the bounds: take more steps, or smooth a "
             "jump.";
    }
  }
  return std::nullopt;
}

}  // namespace wavebound
