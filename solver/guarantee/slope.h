#pragma once

#include "solver/guarantee/minimum.h"

namespace wavebound {

/// An upper bound on |∇a| within this share, apart from jumps. It is infinite at a cusp.
double steepestSlope(const Formula& a, CellGroups& groups, double share, const std::stop_token& stop);

}  // namespace wavebound
