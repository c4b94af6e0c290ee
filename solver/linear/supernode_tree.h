#pragma once

#include "solver/linear/graph.h"

namespace wavebound {

/// The entries on and below the diagonal of a block.
constexpr std::size_t trapezoid(std::size_t columns, std::size_t rows) {
  return columns * (2 * rows - columns + 1) / 2;
}

/// A supernode is a set of vertices whose columns of L are stored with the same rows, as one dense block.
/// Eliminating it changes only its ancestors. Supernodes are numbered in postorder.
struct SupernodeTree {
  Lists vertices;
  std::vector<int> parent;   ///< −1 for a root
  std::vector<int> columns;  ///< its unknowns
  std::vector<int> below;    ///< the unknowns of its ancestors that are rows of its block

  SupernodeTree(const Graph& graph, const std::vector<int>& order, Workers& workers);

  int size() const { return vertices.size(); }
  std::size_t entries(int supernode) const {
    return trapezoid(columns[supernode], columns[supernode] + below[supernode]);
  }
  std::size_t entries() const;
};

}  // namespace wavebound
