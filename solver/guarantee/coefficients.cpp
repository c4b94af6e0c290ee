#include "solver/guarantee/coefficients.h"

#include "solver/base/errors.h"
#include "solver/base/text.h"
#include "solver/fem/quadrature.h"
#include "solver/formula/substitution.h"
#include "solver/guarantee/jumps.h"
#include "solver/guarantee/minimum.h"
#include "solver/guarantee/ranges.h"

namespace wavebound {

using namespace symbolic;

namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// The share by which the bounds on a coefficient may be off.
constexpr double accuracy = 5e-4;

void requireFinite(const std::string& key, const Minimum& minimum) {
  if (std::abs(minimum.found) < std::numeric_limits<double>::max()) return;
  throw InputError(key, "the value is not a finite number at " + describe(minimum.place) + ".");
}

/// Whether a jump is still possible after some cuts, which remove most of the doubt that intervals add.
bool mayJump(Ranges& ranges, const Patch& patch, int cuts) {
  if (ranges.on(patch).lipschitz) return false;
  return cuts == 0 || std::ranges::any_of(patch.quarters(),
                                          [&](const Patch& part) { return mayJump(ranges, part, cuts - 1); });
}

Interval rangeOn(Ranges& ranges, const Patch& patch, int cuts) {
  const Interval whole = ranges.on(patch).values;
  if (cuts == 0 || whole.width() <= whole.least() / 4) return whole;
  Interval hull{infinity, -infinity};
  for (const Patch& part : patch.quarters()) {
    const Interval values = rangeOn(ranges, part, cuts - 1);
    hull = {std::min(hull.low, values.low), std::max(hull.high, values.high)};
  }
  return hull;
}

/// a = g(r), where r² = (x − x₀)² + (y − y₀)².
struct Radial {
  Formula profile;  ///< g, with x for r
  Formula squaredRadius;
};

bool isSquaredDistance(const Formula& q) {
  const Formula qx = q.derivative(Variable::x);
  return qx.derivative(Variable::x).constant() == 2.0 && qx.derivative(Variable::y).constant() == 0.0 &&
         q.derivative(Variable::y).derivative(Variable::y).constant() == 2.0;
}

std::optional<Radial> asRadial(const Formula& a) {
  Graph graph;
  Id square = none;
  const Id r = graph.make(Op::t);
  const Id rr = graph.power(r, 2);
  const Formula g = graph.extract(graph.insert(a, [&](Op op, Id p, Id q, Id s) {
    const Id id = graph.verbatim(op, p, q, s);
    if (square == none && op == Op::add && graph[id].sumOfSquares && isSquaredDistance(graph.extract(id)))
      square = id;
    return id == square ? rr : (op == Op::sqrt && p == rr ? r : id);
  }));
  if (square == none || g.expression().nodes.back().dependsOnSpace()) return std::nullopt;
  return Radial{substituted(g, Formula(), Formula(), formulaOf(Variable::x)), graph.extract(square)};
}

double largestGradient(const Formula& a, CellGroups& groups, const std::stop_token& stop) {
  const Formula ax = a.derivative(Variable::x);
  const Formula ay = a.derivative(Variable::y);
  const Minimum least = findMinimum(Formula(-1) * (ax * ax + ay * ay), groups, 2 * accuracy, HUGE_VAL, stop);
  return std::isnan(least.found) ? HUGE_VAL : std::sqrt(std::abs(least.bound));
}

}  // namespace

double leastOfPositive(const std::string& key, const Formula& a, const Mesh& mesh, std::span<const int> cells,
                       const std::stop_token& stop) {
  if (const auto value = a.constant(); value && *value > 0 && std::isfinite(*value)) return *value;
  CellGroups groups(mesh, cells);
  const Minimum least = findMinimum(a, groups, accuracy, infinity, stop);
  requireFinite(key, least);
  if (least.bound <= 0) {
    const std::string value = formatNumber(least.found) + " at " + describe(least.place);
    throw InputError(key, "a must be positive everywhere, but it " +
                              (least.found <= 0 ? "is " + value : "falls to " + value + " and may reach 0") +
                              ".");
  }
  return least.bound;
}

// A lens is steepest all round a circle, and intervals cannot tell that a cone's (x/r)² + (y/r)² is 1. Their
// profiles have neither trouble.
double steepestSlope(const Formula& a, CellGroups& groups, const std::stop_token& stop) {
  const std::optional<Radial> radial = asRadial(a);
  if (!radial) return largestGradient(a, groups, stop);
  const auto radiusAt = [&](double sign) {
    const Minimum least = findMinimum(Formula(sign) * radial->squaredRadius, groups, 1e-6, HUGE_VAL, stop);
    return std::sqrt(std::max(0.0, sign * least.bound));
  };
  const double near = radiusAt(1);
  const double far = radiusAt(-1);
  const Mesh radii{CellType::quadrilateral, {{near, 0}, {far, 0}, {far, far}, {near, far}}, {0, 1, 2, 3}};
  CellGroups strip(radii, {});
  return largestGradient(radial->profile, strip, stop);
}

void requireNonNegative(const std::string& key, const Formula& damping, const Mesh& mesh,
                        std::span<const int> cells, const std::stop_token& stop) {
  if (const auto value = damping.constant(); value && *value >= 0 && std::isfinite(*value)) return;
  CellGroups groups(mesh, cells);
  const Minimum least = findMinimum(damping, groups, accuracy, 0, stop);
  if (least.bound >= 0 && !std::isnan(least.found) && !damping.constant()) return;
  requireFinite(key, least);
  // x² − 2x + 1 may be negative by rounding.
  const Minimum greatest = findMinimum(Formula(-1) * damping, groups, 0.5, infinity, stop);
  if (least.found >= -1e-13 * std::abs(greatest.found)) return;
  throw InputError(key, "the damping must not be negative, but it is " + formatNumber(least.found) + " at " +
                            describe(least.place) + ".");
}

ProvedCoefficient proveCoefficients(const std::vector<Material>& materials, const Mesh& mesh,
                                    const Layout& layout, const std::stop_token& stop) {
  ProvedCoefficient proved{.least = infinity};
  double steepest = 0;
  for (const auto& [medium, cells] : cellsByMedium(layout)) {
    const auto& [a, damping, keyOfA, keyOfDamping] = materials[medium];
    proved.least = std::min(proved.least, leastOfPositive(keyOfA, a, mesh, cells, stop));
    requireNonNegative(keyOfDamping, damping, mesh, cells, stop);
    if (a.constant() || proved.roughPlace) continue;
    CellGroups groups(mesh, cells);
    if (const auto jump = findJump(a, maskOf(Variable::x) | maskOf(Variable::y), groups, {}, stop)) {
      proved.roughPlace = jump->place;
    } else {
      steepest = std::max(steepest, steepestSlope(a, groups, stop));
    }
  }
  if (!proved.roughPlace && std::isfinite(steepest)) proved.steepest = steepest;
  return proved;
}

std::vector<int> cellsWithJumps(const Formula& coefficient, const Mesh& mesh, std::span<const int> cells) {
  std::vector<int> rough;
  if (coefficient.constant()) return rough;
  Ranges ranges(coefficient);
  for (int i = 0; i < (cells.empty() ? mesh.cellCount() : std::ssize(cells)); ++i) {
    const int cell = cells.empty() ? i : cells[i];
    if (mayJump(ranges, Patch::of(mesh, cell), 3)) rough.push_back(cell);
  }
  return rough;
}

std::vector<Interval> rangesOnCells(const Formula& coefficient, const Mesh& mesh,
                                    std::span<const int> cells) {
  const int count = cells.empty() ? mesh.cellCount() : static_cast<int>(cells.size());
  if (const auto value = coefficient.constant()) return std::vector<Interval>(count, {*value, *value});
  Ranges ranges(coefficient);
  std::vector<Interval> result;
  result.reserve(count);
  for (int i = 0; i < count; ++i)
    result.push_back(rangeOn(ranges, Patch::of(mesh, cells.empty() ? i : cells[i]), 2));
  return result;
}

}  // namespace wavebound
