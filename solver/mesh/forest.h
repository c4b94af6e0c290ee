#pragma once

#include <memory>
#include <vector>

#include "solver/mesh/cut.h"
#include "solver/mesh/mesh.h"

namespace wavebound {

/// The same mesh, with each triangle turned so that its longest side comes first and is bisected first.
Mesh withLongestSidesFirst(Mesh mesh);

/// The cut of a base mesh that is not bisected at all.
Cut rootCut(const Mesh& base);

/// Newest-vertex bisection of a base mesh of triangles. It only refines: a coarser mesh is grown afresh.
class Forest {
 public:
  /// The base mesh must outlive the forest.
  explicit Forest(const Mesh& base);

  /// Nodes are numbered as they are made, base cells first. Those without children are the mesh.
  int nodeCount() const { return static_cast<int>(nodes_.size()); }
  int leafCount() const { return (nodeCount() + base_->cellCount()) / 2; }
  const CellAddress& address(int node) const { return nodes_[node].address; }
  bool isLeaf(int node) const { return nodes_[node].firstChild < 0; }
  Triangle triangle(int node) const;

  /// Bisects the node, unless it is already, and as few others as keep the mesh conforming.
  void refine(int node);

  /// Refines until every cell of the cut is a node.
  void refineTo(const Cut& cut);

  Cut cut() const;

  /// The leaves in the order of cut(), with the vertices numbered as they are met.
  Mesh mesh() const;

 private:
  struct Node {
    CellAddress address;
    std::array<int, 3> vertices;
    std::array<int, 3> edges;
    int firstChild = -1;
  };
  struct Edge {
    int start = 0;  ///< the vertex that its first half has
    int firstHalf = -1;
    std::array<int, 2> leaves{-1, -1};
  };

  void bisect(int node);
  int halve(int edge, int from, int to);
  void attach(int leaf, int parent);
  template <class Visit>
  void forEachLeaf(const Visit& visit) const;

  const Mesh* base_;
  std::vector<Point> vertices_;
  std::vector<Node> nodes_;
  std::vector<Edge> edges_;
  std::vector<int> hanging_;  ///< leaves with a halved edge
};

}  // namespace wavebound
