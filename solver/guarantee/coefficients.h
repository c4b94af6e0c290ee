#pragma once

#include <optional>
#include <span>
#include <stop_token>
#include <string>
#include <vector>

#include "solver/guarantee/cell_groups.h"
#include "solver/problem/wave_data.h"

/// What interval arithmetic proves about a coefficient, a formula in x and y. No `cells` means all of them.
namespace wavebound {

/// At most min a, and within 0.1% of it unless the search runs out. Throws InputError, with `key` as its
/// place, unless a is positive everywhere.
double leastOfPositive(const std::string& key, const Formula& a, const Mesh& mesh,
                       std::span<const int> cells = {}, const std::stop_token& stop = {});

/// At least max |∇a| apart from jumps, and as close to it. It is infinite at a cusp.
double steepestSlope(const Formula& a, CellGroups& groups, const std::stop_token& stop = {});

/// Throws InputError, with `key` as its place, if the damping is negative somewhere.
void requireNonNegative(const std::string& key, const Formula& damping, const Mesh& mesh,
                        std::span<const int> cells = {}, const std::stop_token& stop = {});

struct ProvedCoefficient {
  double least = 0;                 ///< α ≤ min a
  std::optional<double> steepest;   ///< ≥ max |∇a| within the media, if a is proved Lipschitz in each
  std::optional<Point> roughPlace;  ///< where it may jump within a medium
};

/// Throws InputError unless a > 0 and c ≥ 0 in every medium.
ProvedCoefficient proveCoefficients(const std::vector<Material>& materials, const Mesh& mesh,
                                    const Layout& layout, const std::stop_token& stop);

/// The cells inside which the coefficient may jump or have a cusp. A jump along edges is in none.
std::vector<int> cellsWithJumps(const Formula& coefficient, const Mesh& mesh,
                                std::span<const int> cells = {});

/// For each of the cells, an interval that holds the values inside it. It is quick, and may be wide.
std::vector<Interval> rangesOnCells(const Formula& coefficient, const Mesh& mesh,
                                    std::span<const int> cells = {});

}  // namespace wavebound
