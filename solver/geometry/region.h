#pragma once

#include <stop_token>
#include <vector>

#include "solver/geometry/shape.h"

namespace wavebound {

/// A polygonal set: outer loops run counter-clockwise, holes clockwise, and no two loops cross.
struct Region {
  std::vector<std::vector<Point>> loops;
};

/// Applies the shapes in order, with curves cut into chords of at most `chord`. The result may be empty.
/// Throws InputError for a degenerate or self-crossing shape, or Cancelled.
Region combine(const std::vector<Shape>& shapes, double chord, const std::stop_token& stop = {});

/// Applies one region to another. The loops of `tool` may overlap.
Region combine(const Region& region, Operation operation, const Region& tool);

enum class FillRule { nonZero, evenOdd };

/// What loops enclose that may cross themselves and each other.
Region fill(const std::vector<std::vector<Point>>& loops, FillRule rule);

double area(const Region& region);
Box boundingBox(const Region& region);

}  // namespace wavebound
