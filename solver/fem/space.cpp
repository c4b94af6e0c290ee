#include "solver/fem/space.h"

#include <stdexcept>
#include "solver/fem/nodes.h"

namespace wavebound {

namespace {

/// Only those on driven walls, if `driven`.
std::vector<bool> nodesOnFixedWalls(const Nodes& nodes, const Element& element,
                                    const std::vector<int>& opposite, const Layout& layout, bool driven) {
  const std::vector<std::vector<int>> alongSides = nodesAlongSides(element);
  std::vector<bool> fixed(nodes.count);
  for (std::size_t side = 0; side < opposite.size(); ++side) {
    if (opposite[side] >= 0 || layout.wall(static_cast<int>(side)) != WallKind::fixed) continue;
    if (driven && layout.drive(static_cast<int>(side)) < 0) continue;
    for (const int local : alongSides[side % alongSides.size()])
      fixed[nodes.ofCells[side / alongSides.size() * element.size() + local]] = true;
  }
  return fixed;
}

/// The element's nodes: the corners, then those on the sides, then the inner ones.
std::vector<int> cornersFirst(const Element& element) {
  std::vector<int> sidesMet(element.size());
  for (const std::vector<int>& side : nodesAlongSides(element)) {
    for (const int node : side) ++sidesMet[node];
  }
  std::vector<int> order;
  for (const int sides : {2, 1, 0}) {
    for (int node = 0; node < element.size(); ++node) {
      if (sidesMet[node] == sides) order.push_back(node);
    }
  }
  return order;
}

}  // namespace

Space::Space(const Quadrature& quadrature, const std::vector<int>& opposite, const Layout& layout, int degree)
    : quadrature_(quadrature),
      element_(quadrature.mesh().type, degree),
      basis_(element_.tabulate(quadrature.rule().points)) {
  if (element_.size() > maxCellNodes) throw std::logic_error("The kernels have no room for this element.");
  const Nodes nodes(quadrature.mesh(), opposite, element_);
  const std::vector<bool> fixed = nodesOnFixedWalls(nodes, element_, opposite, layout, false);
  std::vector<int> unknownOf(nodes.count, -1);
  const auto number = [&](int node) {
    if (!fixed[node] && unknownOf[node] < 0) unknownOf[node] = unknowns_++;
  };
  // Either order keeps the unknowns of a cell close together. The first keeps the rows of a grid; the second
  // puts nodes of a kind side by side, whose rows of a matrix are equally long and so need no padding.
  if (degree == 1) {
    for (int node = 0; node < nodes.count; ++node) number(node);
  } else {
    constexpr int cellsPerBlock = 512;
    const std::vector<int> locals = cornersFirst(element_);
    for (int first = 0; first < quadrature.cells(); first += cellsPerBlock) {
      const std::size_t end = std::min(first + cellsPerBlock, quadrature.cells());
      for (const int local : locals) {
        for (std::size_t cell = first; cell < end; ++cell)
          number(nodes.ofCells[cell * element_.size() + local]);
      }
    }
  }
  if (layout.driven()) {
    const std::vector<bool> held = nodesOnFixedWalls(nodes, element_, opposite, layout, true);
    for (int node = 0; node < nodes.count; ++node) {
      if (held[node]) unknownOf[node] = unknowns_ + held_++;
    }
    unknowns_ += held_;
  }
  cellUnknowns_ = CellArray<int>(quadrature.cells(), element_.size(), unknowns_);
  const int* node = nodes.ofCells.data();
  for (int cell = 0; cell < quadrature.cells(); ++cell) {
    for (int i = 0; i < element_.size(); ++i, ++node) {
      if (unknownOf[*node] >= 0) cellUnknowns_(cell, i) = unknownOf[*node];
    }
  }
}

std::vector<Point> Space::positions() const {
  std::vector<Point> result(unknowns_ + 1);
  for (int cell = 0; cell < quadrature_.cells(); ++cell) {
    for (int i = 0; i < element_.size(); ++i) {
      result[cellUnknowns_(cell, i)] = CellMap(quadrature_.mesh(), cell, element_.nodePosition(i)).position;
    }
  }
  result.pop_back();
  return result;
}

}  // namespace wavebound
