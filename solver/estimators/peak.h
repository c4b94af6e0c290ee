#pragma once

#include "solver/formula/interval.h"
#include "solver/geometry/point.h"

namespace wavebound {

struct Peak {
  Point place;
  double t = 0;
  double height = 0;  ///< the absolute value there
};

/// The highest point that a short search finds. Interval arithmetic steers it, so that it also finds a pulse
/// that lies between all the points of a mesh.
Peak findPeak(const Formula& formula, const Box& box, Interval times);

}  // namespace wavebound
