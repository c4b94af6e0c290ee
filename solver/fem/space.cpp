#include "solver/fem/space.h"

#include "solver/fem/nodes.h"

namespace wavebound {

Space::Space(const Quadrature& quadrature, const std::vector<int>& opposite, int degree)
    : quadrature_(quadrature),
      element_(quadrature.mesh().type, degree),
      basis_(element_.tabulate(quadrature.rule().points)) {
  const Nodes nodes(quadrature.mesh(), opposite, element_);
  std::vector<int> unknownOf(nodes.count, -1);
  const auto number = [&](int node) {
    if (!nodes.onBoundary[node] && unknownOf[node] < 0) unknownOf[node] = unknowns_++;
  };
  // Either order keeps the unknowns of a cell close together; the first also keeps the rows of a grid.
  if (degree == 1) {
    for (int node = 0; node < nodes.count; ++node) number(node);
  } else {
    for (const int node : nodes.ofCells) number(node);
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
