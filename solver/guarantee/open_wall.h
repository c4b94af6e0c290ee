#pragma once

#include "solver/formula/formula.h"
#include "solver/geometry/loops.h"

namespace wavebound {

/// A side of a cell on an open wall, and the line just inside it on which the solver samples u₀.
struct OpenWall {
  Segment side;
  Segment sampled;
};

/// At least the root mean square of the difference between a formula in x and y on these two lines. The
/// search may stop below `enough`.
double differenceAcross(const OpenWall& wall, const Formula& formula, double enough);

}  // namespace wavebound
