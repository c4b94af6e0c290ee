#pragma once

#include <type_traits>

#include "solver/fem/element.h"
#include "solver/fem/quadrature.h"
#include "solver/problem/layout.h"

namespace wavebound {

/// Continuous piecewise polynomials that vanish on the fixed walls at rest, with their values at quadrature
/// points.
class Space {
 public:
  /// `opposite` is oppositeSides of the mesh. The quadrature must outlive the space.
  Space(const Quadrature& quadrature, const std::vector<int>& opposite, const Layout& layout, int degree);

  const Quadrature& quadrature() const { return quadrature_; }
  const Element& element() const { return element_; }
  int unknowns() const { return unknowns_; }
  /// The last so many of them lie on fixed walls that are driven, and are given.
  int held() const { return held_; }
  int firstHeld() const { return unknowns_ - held_; }
  Vector zero() const { return Vector(vectorLength(unknowns_)); }

  /// The unknown of each node of each cell. Nodes on fixed walls have the index unknowns(), where vectors
  /// hold 0.
  const CellArray<int>& cellUnknowns() const { return cellUnknowns_; }

  /// The basis functions at point q.
  const double* basis(int q) const { return &basis_[static_cast<std::size_t>(q) * element_.size()]; }

  /// The same, where the number of nodes may be a constant.
  template <class Count>
  const double* basis(int q, Count nodes) const {
    return &basis_[q * nodes];
  }

  /// The position of each unknown.
  std::vector<Point> positions() const;

  template <class Pack>
  using Local = std::array<Pack, maxCellNodes>;

  /// The nodal values on a pack of cells.
  template <class Pack, class Count>
  void gather(const Vector& values, int cell, Count nodes, Local<Pack>& local) const {
    const int* indices = &cellUnknowns_(cell);
    for (int i = 0; i < nodes; ++i) {
      if (i % 2 == 0) simd::readAhead(indices + i * simd::lanes);
      local[i] = simd::gather<Pack>(values.data(), indices + i * simd::lanes);
    }
  }

  /// Calls body(nodes, points). The commonest counts come as constants, so that loops unroll.
  template <class Body>
  auto withCounts(const Body& body) const {
    using Three = std::integral_constant<int, 3>;
    if (element_.size() == 3 && quadrature_.points() == 3) return body(Three(), Three());
    if (element_.size() == 3 && quadrature_.points() == 6)
      return body(Three(), std::integral_constant<int, 6>());
    if (element_.size() == 6) return body(std::integral_constant<int, 6>(), quadrature_.points());
    return body(element_.size(), quadrature_.points());
  }

 private:
  const Quadrature& quadrature_;
  Element element_;
  int unknowns_ = 0;
  int held_ = 0;
  CellArray<int> cellUnknowns_;
  std::vector<double> basis_;
};

/// `count`, as a constant if `like` is that of linear triangles: no space lies below them.
template <class Count>
auto countLike(Count like, int count) {
  if constexpr (std::is_same_v<Count, std::integral_constant<int, 3>>) {
    return like;
  } else {
    return count;
  }
}

/// Σ table[i]·local[i]
template <class Pack, std::size_t Capacity, class Count>
Pack contract(const double* table, const std::array<Pack, Capacity>& local, Count nodes) {
  Pack total = table[0] * local[0];
  for (int i = 1; i < nodes; ++i) total += table[i] * local[i];
  return total;
}

}  // namespace wavebound
