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

/// How far the formula at this place stands out from both points at ±offset and ±delay; 0 on a slope or a
/// step.
double prominence(const Formula& formula, const Peak& at, Point offset, double delay);

/// The narrowest crest or dip along one of the variables that a short search finds, of at least a fiftieth of
/// the formula's size. Its height is its prominence.
std::optional<Peak> findSpike(const Formula& formula, const Box& box, Interval times,
                              std::initializer_list<Variable> along);

}  // namespace wavebound
