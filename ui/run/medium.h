#pragma once

#include "solver/geometry/loops.h"
#include "solver/problem/problem.h"
#include "solver/simulation/frame.h"

namespace wavebound {

/// The line on which the coefficient a is halfway between its extremes. It shows where a lens or a layer
/// lies.
struct MediumContour {
  double level = 0;
  std::vector<Segment> segments;
};

/// Null if a is constant.
std::shared_ptr<const MediumContour> mediumContour(const Problem& problem, const DisplayMesh& display);

}  // namespace wavebound
