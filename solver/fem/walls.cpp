#include "solver/fem/walls.h"

#include "solver/fem/nodes.h"

namespace wavebound {

std::vector<Point> placesOnSide(CellType type, int side, const LineRule& rule) {
  const Point from = referenceCorner(type, side);
  const Point to = referenceCorner(type, (side + 1) % cornerCount(type));
  std::vector<Point> places;
  places.reserve(rule.size());
  for (const double x : rule.points) places.push_back(from + x * (to - from));
  return places;
}

std::vector<WallSide> sidesThatAreNotFixed(const Mesh& mesh, const std::vector<int>& opposite,
                                           const Layout& layout) {
  std::vector<WallSide> sides;
  for (int side = 0; side < std::ssize(layout.walls); ++side) {
    if (opposite[side] < 0 && layout.wall(side) != WallKind::fixed)
      sides.push_back({side / mesh.cornersPerCell(), side % mesh.cornersPerCell(), layout.wall(side),
                       layout.drive(side)});
  }
  return sides;
}

std::vector<double> alongWalls(const Coefficient& a, CellType type, const std::vector<WallSide>& sides,
                               const LineRule& rule) {
  std::vector<double> values(sides.size() * rule.size());
  for (int side = 0; side < cornerCount(type); ++side) {
    std::vector<int> cells;
    for (const WallSide& wall : sides) {
      if (wall.side == side) cells.push_back(wall.cell);
    }
    const std::vector<double> found = a.at(cells, placesOnSide(type, side, rule));
    for (std::size_t i = 0, next = 0; i < values.size(); ++i) {
      if (sides[i / rule.size()].side == side) values[i] = found[next++];
    }
  }
  return values;
}

OpenWallForm::OpenWallForm(const Space& space, const Coefficient& a, const std::vector<WallSide>& sides) {
  if (sides.empty()) return;
  const Element& element = space.element();
  const LineRule rule = openWallRule(element.degree());
  const std::vector<double> values = alongWalls(a, element.type(), sides, rule);
  // The basis is the same along every side.
  const std::vector<double> basis = element.tabulate(placesOnSide(element.type(), 0, rule));
  const std::vector<std::vector<int>> nodes = nodesAlongSides(element);
  for (std::size_t wall = 0; wall < sides.size(); ++wall) {
    const auto [cell, side, kind, drive] = sides[wall];
    if (kind != WallKind::open) continue;
    const double extent = sideLength(space.quadrature().mesh(), cell, side);
    for (int i = 0; i <= element.degree(); ++i) {
      for (int j = 0; j <= element.degree(); ++j) {
        Entry entry{space.cellUnknowns()(cell, nodes[side][i]), space.cellUnknowns()(cell, nodes[side][j]),
                    0};
        for (int g = 0; g < rule.size(); ++g) {
          const double* here = &basis[g * element.size()];
          entry.value += extent * rule.weights[g] * std::sqrt(values[wall * rule.size() + g]) *
                         here[nodes[0][i]] * here[nodes[0][j]];
        }
        if (std::max(entry.row, entry.column) < space.unknowns()) entries_.push_back(entry);
      }
    }
  }
}

double OpenWallForm::operator()(const Vector& v, const Vector& w) const {
  double total = 0;
  for (const Entry& entry : entries_) total += entry.value * v[entry.column] * w[entry.row];
  return total;
}

void OpenWallForm::subtractFrom(Vector& load, const Vector& v) const {
  for (const Entry& entry : entries_) load[entry.row] -= entry.value * v[entry.column];
}

}  // namespace wavebound
