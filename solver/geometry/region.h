#pragma once

#include <vector>

#include "solver/geometry/shape.h"

namespace wavebound {

/// A polygonal set: outer loops run counter-clockwise, holes clockwise, and no two loops cross.
struct Region {
  std::vector<std::vector<Point>> loops;
};

/// Applies the shapes in order, with curves cut into chords of at most `chord`. The result may be empty.
/// Throws InputError for a degenerate or self-crossing shape.
Region combine(const std::vector<Shape>& shapes, double chord);

double area(const Region& region);
Box boundingBox(const Region& region);

}  // namespace wavebound
