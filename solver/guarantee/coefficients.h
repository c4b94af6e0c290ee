#pragma once

#include <span>
#include <stop_token>
#include <string>
#include <vector>

#include "solver/formula/interval.h"
#include "solver/mesh/mesh.h"

/// What interval arithmetic proves about a coefficient, a formula in x and y. No `cells` means all of them.
namespace wavebound {

/// The share by which the bounds on a coefficient may be off.
constexpr double coefficientAccuracy = 5e-4;

struct CoefficientBounds {
  double least = 0;     ///< ≤ min a, and positive
  double steepest = 0;  ///< ≥ max |∇a|, apart from jumps; infinite at a cusp
};

/// Both within 0.1%, unless the search runs out; they are safe even then. Throws InputError, with `key` as
/// its place, unless a is positive everywhere.
CoefficientBounds boundCoefficient(const std::string& key, const Formula& a, const Mesh& mesh,
                                   std::span<const int> cells = {}, const std::stop_token& stop = {});

/// The same `least`, without the search for the slope.
double leastOfPositive(const std::string& key, const Formula& a, const Mesh& mesh,
                       std::span<const int> cells = {}, const std::stop_token& stop = {});

/// Throws InputError, with `key` as its place, if the damping is negative somewhere.
void requireNonNegative(const std::string& key, const Formula& damping, const Mesh& mesh,
                        std::span<const int> cells = {}, const std::stop_token& stop = {});

/// log a, whose changes are the relative changes of a.
Formula logarithm(const Formula& a);

/// 1/a. A thin wall of small a has weight only in this.
Formula reciprocal(const Formula& a);

struct RoughCell {
  int cell = 0;
  Interval values;
};

/// The cells, in order, inside which the coefficient may jump or have a cusp. A jump along edges is in none.
std::vector<RoughCell> cellsWithJumps(const Formula& coefficient, const Mesh& mesh,
                                      std::span<const int> cells = {});

/// For each of the cells, an interval that holds the values inside it. It is quick, and may be wide.
std::vector<Interval> rangesOnCells(const Formula& coefficient, const Mesh& mesh,
                                    std::span<const int> cells = {});

}  // namespace wavebound
