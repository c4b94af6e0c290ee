#pragma once

#include <span>
#include <stop_token>
#include <vector>

#include "solver/guarantee/jumps.h"
#include "solver/problem/wave_data.h"

namespace wavebound {

/// A straight piece of a wall, with the domain on its left. It may be a single point.
struct WallPiece {
  Point from;
  Point to;
  Point normal;  ///< outwards, of length 1
};

/// With those that follow each other in a straight line made one.
std::vector<WallPiece> joined(std::span<const WallPiece> pieces);

/// The largest absolute value of a WallCondition lies between `found` and `bound`.
struct WallMiss {
  double found = 0;
  double bound = 0;
  Event at;
};

/// From t = 0 to `end`. The search stops when the two are close, or the bound is below `small`.
WallMiss largestOnWall(const WallCondition& condition, std::span<const WallPiece> pieces, double end,
                       double small, const std::stop_token& stop);

}  // namespace wavebound
