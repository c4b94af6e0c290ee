#include "solver/enclosure/companion_probe.h"

#include "solver/geometry/box_tree.h"

namespace wavebound {

CompanionProbe::CompanionProbe(const Companion& companion, std::span<const Point> points)
    : companion_(companion) {
  const Mesh& mesh = *companion.mesh;
  std::vector<Box> boxes(mesh.cellCount());
  for (int cell = 0; cell < mesh.cellCount(); ++cell) {
    for (const int vertex : mesh.cell(cell)) boxes[cell].include(mesh.vertices[vertex]);
  }
  const BoxTree tree(boxes);
  const double margin = 1e-12 * magnitude(boundingBox(mesh));
  std::vector<Point> places;
  for (const Point point : points) {
    // Rounding may leave a point on the boundary just outside every cell, so it takes the one that it is
    // deepest in.
    double deepest = -std::numeric_limits<double>::infinity();
    int& owner = cells_.emplace_back();
    Point& found = places.emplace_back();
    tree.near(point, point, margin, [&](int cell) {
      const CellMap map(mesh, cell, {});
      const Point place = map.pullBack(point - map.position);
      const double depth = std::min({place.x, place.y, 1 - place.x - place.y});
      if (depth <= deepest) return;
      deepest = depth;
      owner = cell;
      found = place;
    });
  }
  basis_ = Element(CellType::triangle, companion.design.degree).tabulate(places);
}

std::vector<double> CompanionProbe::at(double t) const {
  const auto [step, x] = companion_.locate(t);
  const Vector z = companion_.steps[step].at(x);
  std::vector<double> values(cells_.size());
  const double* basis = basis_.data();
  for (std::size_t point = 0; point < values.size(); ++point) {
    for (int i = 0; i < companion_.cellUnknowns.rows(); ++i)
      values[point] += *basis++ * z[companion_.cellUnknowns(cells_[point], i)];
  }
  return values;
}

}  // namespace wavebound
