#pragma once

#include "solver/guarantee/cell_groups.h"
#include "solver/guarantee/ranges.h"

namespace wavebound {

/// A rough upper bound on a norm of a formula, and where the formula is large.
struct Size {
  double norm = 0;
  Point place;
  double t = 0;
};

/// The L² norm of a formula in x and y. At a pole, samples stand in for the bound.
Size sizeInSpace(Ranges& ranges, CellGroups& groups);

/// The integral of the absolute value of a formula in t.
Size sizeInTime(Ranges& ranges, Interval times);

}  // namespace wavebound
