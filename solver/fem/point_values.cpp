#include "solver/fem/point_values.h"

#include <algorithm>

#include "solver/geometry/box_tree.h"

namespace wavebound {

Point referencePlace(const Mesh& mesh, int cell, Point position) {
  Point place{0.5, 0.5};
  for (int iteration = 0; iteration < 30; ++iteration) {
    const CellMap map(mesh, cell, place);
    const Point correction = map.pullBack(position - map.position);
    place = place + correction;
    if (length(correction) < 1e-9) break;
  }
  return place;
}

std::vector<CellPlace> locatePoints(const Mesh& mesh, std::span<const Point> points) {
  std::vector<CellPlace> places(points.size());
  if (points.empty()) return places;
  const int corners = mesh.cornersPerCell();
  std::vector<Box> boxes(mesh.cellCount());
  for (int cell = 0; cell < mesh.cellCount(); ++cell) {
    for (const int vertex : mesh.cell(cell)) boxes[cell].include(mesh.vertices[vertex]);
  }
  const BoxTree tree(boxes);
  const Box whole = boundingBox(mesh);
  const double margin = 1e-9 * whole.diagonal() + 1e-14 * magnitude(whole);
  for (std::size_t index = 0; index < points.size(); ++index) {
    const Point point = points[index];
    CellPlace& found = places[index];
    double deepest = -margin;
    tree.near(point, point, margin, [&](int cell) {
      double depth = std::numeric_limits<double>::infinity();
      for (int side = 0; side < corners; ++side) {
        const Point direction = mesh.corner(cell, (side + 1) % corners) - mesh.corner(cell, side);
        depth = std::min(depth, cross(direction, point - mesh.corner(cell, side)) / length(direction));
      }
      if (depth < deepest) return;
      deepest = depth;
      found.cell = cell;
    });
    if (found.cell >= 0) found.place = referencePlace(mesh, found.cell, point);
  }
  return places;
}

PointValues::PointValues(const Mesh& mesh, const Element& element, const CellArray<int>& cellUnknowns,
                         std::span<const Point> points)
    : nodes_(element.size()) {
  std::vector<Point> places;
  for (const auto& [cell, place] : locatePoints(mesh, points)) {
    places.push_back(place);
    for (int i = 0; i < element.size(); ++i) unknowns_.push_back(cell < 0 ? -1 : cellUnknowns(cell, i));
  }
  basis_ = element.tabulate(places);
}

std::vector<double> PointValues::of(const Vector& function) const {
  std::vector<double> values(unknowns_.size() / nodes_);
  for (std::size_t point = 0; point < values.size(); ++point)
    values[point] = at(point, [&](int unknown) { return function[unknown]; });
  return values;
}

}  // namespace wavebound
