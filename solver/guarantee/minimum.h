#pragma once

#include <stop_token>

#include "solver/guarantee/cell_groups.h"

namespace wavebound {

/// The least value of a formula lies between `bound` and `found`.
struct Minimum {
  double bound = 0;
  double found = 0;  ///< at `place`; NaN if the formula is undefined there
  Point place;
};

/// By branch and bound on the cells, for a formula in x and y. It stops when the two ends differ by at most
/// this share, when the bound reaches `enough`, or after some hundredths of a second.
Minimum findMinimum(const Formula& formula, CellGroups& groups, double share, double enough,
                    const std::stop_token& stop);

}  // namespace wavebound
