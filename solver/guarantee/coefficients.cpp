#include "solver/guarantee/coefficients.h"

#include "solver/base/errors.h"
#include "solver/base/text.h"
#include "solver/fem/quadrature.h"
#include "solver/guarantee/minimum.h"
#include "solver/guarantee/ranges.h"
#include "solver/guarantee/slope.h"

namespace wavebound {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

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
  if (cuts == 0) return ranges.hasPole() ? ranges.acrossPole(patch).values : whole;
  if (whole.width() <= whole.least() / 4) return whole;
  Interval hull{infinity, -infinity};
  for (const Patch& part : patch.quarters()) {
    const Interval values = rangeOn(ranges, part, cuts - 1);
    hull = {std::min(hull.low, values.low), std::max(hull.high, values.high)};
  }
  return hull;
}

}  // namespace

double leastOfPositive(const std::string& key, const Formula& a, const Mesh& mesh, std::span<const int> cells,
                       const std::stop_token& stop) {
  if (const auto value = a.constant(); value && *value > 0 && std::isfinite(*value)) return *value;
  CellGroups groups(mesh, cells);
  const Minimum least = findMinimum(a, groups, coefficientAccuracy, infinity, stop);
  requireFinite(key, least);
  if (least.bound <= 0) {
    const std::string value = formatNumber(least.found) + " at " + describe(least.place);
    throw InputError(key, "a must be positive everywhere, but it " +
                              (least.found <= 0 ? "is " + value : "falls to " + value + " and may reach 0") +
                              ".");
  }
  return least.bound;
}

CoefficientBounds boundCoefficient(const std::string& key, const Formula& a, const Mesh& mesh,
                                   std::span<const int> cells, const std::stop_token& stop) {
  const double least = leastOfPositive(key, a, mesh, cells, stop);
  if (a.constant()) return {least, 0};
  CellGroups groups(mesh, cells);
  return {least, steepestSlope(a, groups, coefficientAccuracy, stop)};
}

void requireNonNegative(const std::string& key, const Formula& damping, const Mesh& mesh,
                        std::span<const int> cells, const std::stop_token& stop) {
  if (const auto value = damping.constant(); value && *value >= 0 && std::isfinite(*value)) return;
  CellGroups groups(mesh, cells);
  const Minimum least = findMinimum(damping, groups, coefficientAccuracy, 0, stop);
  if (least.bound >= 0 && !std::isnan(least.found) && !damping.constant()) return;
  requireFinite(key, least);
  // x² − 2x + 1 may be negative by rounding.
  const Minimum greatest = findMinimum(Formula(-1) * damping, groups, 0.5, infinity, stop);
  if (least.found >= -1e-13 * std::abs(greatest.found)) return;
  throw InputError(key, "the damping must not be negative, but it is " + formatNumber(least.found) + " at " +
                            describe(least.place) + ".");
}

Formula logarithm(const Formula& a) {
  symbolic::Graph graph;
  return graph.extract(graph.make(symbolic::Op::log, graph.insert(a)));
}

Formula reciprocal(const Formula& a) {
  symbolic::Graph graph;
  const symbolic::Id one = graph.constant(1);
  return graph.extract(graph.divide(one, graph.insert(a)));
}

std::vector<RoughCell> cellsWithJumps(const Formula& coefficient, const Mesh& mesh,
                                      std::span<const int> cells) {
  std::vector<RoughCell> rough;
  if (coefficient.constant()) return rough;
  CellGroups groups(mesh, cells);
  Ranges ranges(coefficient);
  for (std::vector<int> suspects{CellGroups::all}; !suspects.empty();) {
    const int group = suspects.back();
    suspects.pop_back();
    const Patch patch = groups.patch(group);
    if (groups[group].isOneCell()) {
      if (mayJump(ranges, patch, 3)) rough.push_back({groups.firstCell(group), rangeOn(ranges, patch, 2)});
    } else if (!ranges.on(patch).lipschitz) {
      for (const int half : groups.halves(group)) suspects.push_back(half);
    }
  }
  std::ranges::sort(rough, {}, &RoughCell::cell);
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
