#pragma once

#include <span>
#include <vector>

#include "solver/linear/sparse_matrix.h"

namespace wavebound {

/// A list of numbers for each of 0, 1, 2, …
struct Lists {
  std::vector<int> starts{0};
  std::vector<int> items;

  /// List k holds, in rising order, each i with keys[i] = k. Negative keys are left out.
  static Lists byKey(const std::vector<int>& keys, int count);

  int size() const { return static_cast<int>(starts.size()) - 1; }
  std::span<const int> operator[](int list) const {
    return {items.data() + starts[list], items.data() + starts[list + 1]};
  }
  /// Ends the list that `items` has been growing by.
  void close() { starts.push_back(static_cast<int>(items.size())); }
};

/// The couplings of a matrix. Unknowns with the same couplings, as inside an edge or a cell, share a vertex.
struct Graph {
  Lists neighbours;
  Lists unknowns;

  Graph(const SparsePattern& pattern, Workers& workers);

  int size() const { return neighbours.size(); }
  int weight(int vertex) const { return unknowns.starts[vertex + 1] - unknowns.starts[vertex]; }
};

/// Looks for a stop request at every few thousandth turn of a long loop.
void pollStop(int turn, const Workers& workers);

}  // namespace wavebound
