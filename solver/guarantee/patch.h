#pragma once

#include <array>

#include "solver/formula/interval.h"
#include "solver/mesh/mesh.h"

namespace wavebound {

/// A triangle or a convex quadrilateral, during an interval of time.
struct Patch {
  std::array<Point, 4> corners;
  int count = 4;
  Interval t;

  static Patch of(const Box& box, Interval t = {});
  static Patch of(const Mesh& mesh, int cell, Interval t = {});

  Box box() const;
  Point centre() const;
  /// Half the width and the height of the box.
  Point reach() const;

  /// The image of a point of the reference cell.
  Point at(Point reference) const;

  std::array<Patch, 4> quarters() const;
  std::array<Patch, 2> halvesInTime() const;

  /// Without a rim as wide as rounding errors, so that a switch along an edge lies outside.
  Patch interior() const;

  /// Whether it is too small to be cut, for rounding.
  bool isSpeck() const;
  bool isInstant() const;
};

}  // namespace wavebound
