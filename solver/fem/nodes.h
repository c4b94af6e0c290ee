#pragma once

#include <vector>

#include "solver/fem/element.h"

namespace wavebound {

/// The Lagrange nodes of a whole mesh, each numbered once. The vertices come first, in their order.
struct Nodes {
  int count = 0;
  std::vector<int> ofCells;  ///< cell after cell, in the element's order

  /// `opposite` is oppositeSides(mesh).
  Nodes(const Mesh& mesh, const std::vector<int>& opposite, const Element& element);
};

/// For each side of the reference cell, the element's nodes from its first corner to its last.
std::vector<std::vector<int>> nodesAlongSides(const Element& element);

}  // namespace wavebound
