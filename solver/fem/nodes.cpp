#include "solver/fem/nodes.h"

namespace wavebound {

std::vector<std::vector<int>> nodesAlongSides(const Element& element) {
  const int corners = cornerCount(element.type());
  const int p = element.degree();
  std::vector<std::vector<int>> sides(corners);
  for (int side = 0; side < corners; ++side) {
    const Point from = referenceCorner(element.type(), side);
    const Point to = referenceCorner(element.type(), (side + 1) % corners);
    for (int step = 0; step <= p; ++step) {
      const Point at = (p - step) * from + step * to;
      sides[side].push_back(element.nodeAt(static_cast<int>(at.x), static_cast<int>(at.y)));
    }
  }
  return sides;
}

Nodes::Nodes(const Mesh& mesh, const std::vector<int>& opposite, const Element& element)
    : count(mesh.vertexCount()), ofCells(static_cast<std::size_t>(mesh.cellCount()) * element.size(), -1) {
  const std::vector<std::vector<int>> sides = nodesAlongSides(element);
  const int corners = mesh.cornersPerCell();
  const int p = element.degree();
  const auto node = [&](int cell, int local) -> int& {
    return ofCells[static_cast<std::size_t>(cell) * element.size() + local];
  };
  for (int cell = 0; cell < mesh.cellCount(); ++cell) {
    for (int side = 0; side < corners; ++side) {
      node(cell, sides[side][0]) = mesh.cell(cell)[side];
      const int other = opposite[cell * corners + side];
      if (other < 0 || other > cell * corners) continue;
      for (int step = 1; step < p; ++step) {
        node(cell, sides[side][step]) = node(other / corners, sides[other % corners][p - step]);
      }
    }
    for (int local = 0; local < element.size(); ++local) {
      if (node(cell, local) < 0) node(cell, local) = count++;
    }
  }
}

}  // namespace wavebound
