#include "solver/mesh/forest.h"

#include <algorithm>

namespace wavebound {

Mesh withLongestSidesFirst(Mesh mesh) {
  if (mesh.type != CellType::triangle) return mesh;
  for (int cell = 0; cell < mesh.cellCount(); ++cell) {
    std::array<double, 3> squares{};
    for (int side = 0; side < 3; ++side) {
      const Point along = mesh.corner(cell, (side + 1) % 3) - mesh.corner(cell, side);
      squares[side] = dot(along, along);
    }
    const auto first = mesh.corners.begin() + 3 * cell;
    std::rotate(first, first + (std::max_element(squares.begin(), squares.end()) - squares.begin()),
                first + 3);
  }
  return mesh;
}

Cut rootCut(const Mesh& base) {
  Cut cut(base.cellCount());
  for (int cell = 0; cell < base.cellCount(); ++cell) cut[cell].root = cell;
  return cut;
}

Forest::Forest(const Mesh& base) : base_(&base), vertices_(base.vertices), nodes_(base.cellCount()) {
  const std::vector<int> opposite = oppositeSides(base);
  for (int side = 0; side < static_cast<int>(opposite.size()); ++side) {
    Node& node = nodes_[side / 3];
    node.address.root = side / 3;
    node.vertices[side % 3] = base.corners[side];
    const int other = opposite[side];
    if (other >= 0 && other < side) {
      node.edges[side % 3] = nodes_[other / 3].edges[other % 3];
    } else {
      node.edges[side % 3] = static_cast<int>(edges_.size());
      edges_.push_back({.start = base.corners[side], .leaves = {side / 3, other < 0 ? -1 : other / 3}});
    }
  }
}

Triangle Forest::triangle(int node) const {
  const std::array<int, 3>& corners = nodes_[node].vertices;
  return {vertices_[corners[0]], vertices_[corners[1]], vertices_[corners[2]]};
}

void Forest::refine(int node) {
  hanging_.push_back(node);
  while (!hanging_.empty()) {
    const int next = hanging_.back();
    hanging_.pop_back();
    if (nodes_[next].firstChild < 0) bisect(next);
  }
}

/// Returns the midpoint. It is the start of the second half.
int Forest::halve(int edge, int from, int to) {
  if (edges_[edge].firstHalf < 0) {
    const Edge whole = edges_[edge];
    edges_[edge].firstHalf = static_cast<int>(edges_.size());
    edges_.push_back({.start = whole.start});
    edges_.push_back({.start = static_cast<int>(vertices_.size())});
    vertices_.push_back(midpoint(vertices_[from], vertices_[to]));
    for (const int leaf : whole.leaves) {
      if (leaf >= 0) hanging_.push_back(leaf);
    }
  }
  return edges_[edges_[edge].firstHalf + 1].start;
}

void Forest::attach(int leaf, int parent) {
  for (const int index : nodes_[leaf].edges) {
    Edge& edge = edges_[index];
    const bool takeFirst = edge.leaves[0] == parent || edge.leaves[0] < 0;
    edge.leaves[takeFirst ? 0 : 1] = leaf;
    if (edge.firstHalf >= 0) hanging_.push_back(leaf);
  }
}

void Forest::bisect(int node) {
  const Node parent = nodes_[node];
  const auto [a, b, apex] = parent.vertices;
  const int newest = halve(parent.edges[0], a, b);
  const Edge& cutEdge = edges_[parent.edges[0]];
  const int halfAtA = cutEdge.firstHalf + (cutEdge.start == a ? 0 : 1);
  const int halfAtB = cutEdge.firstHalf + (cutEdge.start == a ? 1 : 0);
  const int inner = static_cast<int>(edges_.size());
  edges_.push_back({.start = newest});

  const int first = nodeCount();
  nodes_[node].firstChild = first;
  nodes_.push_back({parent.address.child(0), {apex, a, newest}, {parent.edges[2], halfAtA, inner}});
  nodes_.push_back({parent.address.child(1), {b, apex, newest}, {parent.edges[1], inner, halfAtB}});
  attach(first, node);
  attach(first + 1, node);
}

void Forest::refineTo(const Cut& cut) {
  for (const CellAddress& cell : cut) {
    int node = cell.root;
    for (int bit = cell.depth - 1; bit >= 0; --bit) {
      if (nodes_[node].firstChild < 0) refine(node);
      node = nodes_[node].firstChild + static_cast<int>(cell.path >> bit & 1);
    }
  }
}

template <class Visit>
void Forest::forEachLeaf(const Visit& visit) const {
  std::vector<int> pending;
  for (int root = 0; root < base_->cellCount(); ++root) {
    for (pending.push_back(root); !pending.empty();) {
      const Node& node = nodes_[pending.back()];
      pending.pop_back();
      if (node.firstChild < 0) {
        visit(node);
      } else {
        pending.push_back(node.firstChild + 1);
        pending.push_back(node.firstChild);
      }
    }
  }
}

Cut Forest::cut() const {
  Cut leaves;
  leaves.reserve(leafCount());
  forEachLeaf([&](const Node& leaf) { leaves.push_back(leaf.address); });
  return leaves;
}

Mesh Forest::mesh() const {
  Mesh result;
  result.vertices.reserve(vertices_.size());
  result.corners.reserve(3 * static_cast<std::size_t>(leafCount()));
  std::vector<int> numbers(vertices_.size(), -1);
  forEachLeaf([&](const Node& leaf) {
    for (const int vertex : leaf.vertices) {
      if (numbers[vertex] < 0) {
        numbers[vertex] = result.vertexCount();
        result.vertices.push_back(vertices_[vertex]);
      }
      result.corners.push_back(numbers[vertex]);
    }
  });
  return result;
}

}  // namespace wavebound
