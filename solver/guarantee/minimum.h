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

/// For a formula in x and y, on the cells. The search stops when the two ends differ by at most this share,
/// when the bound reaches `enough`, or after some tenths of a second.
Minimum findMinimum(const Formula& formula, CellGroups& groups, double share, double enough,
                    const std::stop_token& stop);

/// The largest absolute value lies between the ends of this, which a short search brings within a fifth.
Interval findLargest(const Formula& formula, CellGroups& groups, Interval times, const std::stop_token& stop);

}  // namespace wavebound
