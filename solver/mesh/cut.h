#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <vector>

#include "solver/mesh/mesh.h"

namespace wavebound {

/// A triangle's corners. Newest-vertex bisection cuts the side from the first to the second.
using Triangle = std::array<Point, 3>;

constexpr Triangle referenceTriangle{Point{0, 0}, Point{1, 0}, Point{0, 1}};

inline Triangle half(const Triangle& parent, int which) {
  const Point newest = midpoint(parent[0], parent[1]);
  return which == 0 ? Triangle{parent[2], parent[0], newest} : Triangle{parent[1], parent[2], newest};
}

inline Point centroid(const Triangle& triangle) {
  return (1.0 / 3) * (triangle[0] + triangle[1] + triangle[2]);
}

inline Point mapFromReference(const Triangle& triangle, Point reference) {
  return triangle[0] + reference.x * (triangle[1] - triangle[0]) + reference.y * (triangle[2] - triangle[0]);
}

/// A triangle that bisection makes from a base cell: the halves taken are the bits of `path`, first one
/// highest.
struct CellAddress {
  int root = 0;
  int depth = 0;
  std::uint64_t path = 0;

  CellAddress child(int which) const {
    return {root, depth + 1, path << 1 | static_cast<std::uint64_t>(which)};
  }
  bool contains(const CellAddress& other) const {
    return root == other.root && depth <= other.depth && other.path >> (other.depth - depth) == path;
  }
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads the implied comparisons with 0.
  auto operator<=>(const CellAddress&) const = default;
};

/// Where `cell` lies in the reference triangle of `ancestor`. Exact, since it only halves.
Triangle placeWithin(const CellAddress& ancestor, const CellAddress& cell);

/// The corners of a cell that comes from this base mesh.
Triangle triangleAt(const Mesh& base, const CellAddress& cell);

/// The cells of a mesh that comes from the base mesh by bisection, in depth-first order.
using Cut = std::vector<CellAddress>;

/// The coarsest common refinement and the finest common coarsening. Both are conforming if a and b are.
Cut overlay(const Cut& a, const Cut& b);
Cut commonCoarsening(const Cut& a, const Cut& b);

/// For each cell of `fine`, the cell of `coarse` that contains it.
std::vector<int> ancestors(const Cut& fine, const Cut& coarse);

}  // namespace wavebound
