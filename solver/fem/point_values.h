#pragma once

#include <limits>
#include <span>
#include <vector>

#include "solver/fem/space.h"

namespace wavebound {

/// A point's cell, and its place in the reference cell.
struct CellPlace {
  int cell = -1;  ///< −1 outside the mesh
  Point place;
};

/// Each point takes the cell that it is deepest in, and may lie outside that by rounding.
std::vector<CellPlace> locatePoints(const Mesh& mesh, std::span<const Point> points);

/// Inverts the map of a convex cell, by Newton's method.
Point referencePlace(const Mesh& mesh, int cell, Point position);

/// Evaluates finite element functions at some fixed points.
class PointValues {
 public:
  PointValues(const Mesh& mesh, const Element& element, const CellArray<int>& cellUnknowns,
              std::span<const Point> points);

  bool inside(std::size_t point) const { return unknowns_[point * nodes_] >= 0; }

  /// From value(unknown). NaN outside the mesh.
  template <class Value>
  double at(std::size_t point, const Value& value) const {
    if (!inside(point)) return std::numeric_limits<double>::quiet_NaN();
    double sum = 0;
    for (std::size_t i = point * nodes_; i < (point + 1) * nodes_; ++i)
      sum += basis_[i] * value(unknowns_[i]);
    return sum;
  }

  std::vector<double> of(const Vector& function) const;

 private:
  std::size_t nodes_;
  std::vector<int> unknowns_;
  std::vector<double> basis_;
};

}  // namespace wavebound
