#pragma once

#include <functional>

#include "solver/fem/space.h"
#include "solver/guarantee/series.h"

/// Quadrature takes a coefficient g for a polynomial only in its products with the solution.
namespace wavebound {

/// How near a formula in x and y is to the polynomials of each degree, on each triangle of a mesh.
class Smoothness {
 public:
  /// With the formula of each medium. Cells are judged in at most `mostGroups` groups of each medium.
  Smoothness(const std::vector<Formula>& formulas, const Mesh& mesh, const Layout& layout, int degree,
             int mostGroups, const std::stop_token& stop);

  /// At least the distance in the maximum norm. It is zero where the formula is constant.
  double distance(int cell, int degree) const { return groups_[groupOf_[cell]].distances[degree]; }
  Interval range(int cell) const { return groups_[groupOf_[cell]].range; }

  /// The cell with the largest weight(cell).
  int worstCell(const std::function<double(int)>& weight) const;

 private:
  struct Group {
    Series::Distances distances{};
    Interval range;
    int cell = 0;
  };
  std::vector<Group> groups_;
  std::vector<int> groupOf_;
};

/// Bounds ‖(I − Π)(g w)‖ on each cell, where w is a function of the space or its gradient. Each degree of w
/// meets its own distance of g, so a smooth w costs little.
class ProductMiss {
 public:
  enum class Of { values, gradient };

  /// Π is that of the space's quadrature. Both must outlive this.
  ProductMiss(const Space& space, const Smoothness& g, Of what);

  /// Adds factor·bound² to each cell's square. Entry `stride·i` of `w` belongs to unknown i.
  void addSquares(const double* w, int stride, double factor, std::vector<double>& squares) const;

 private:
  const Space& space_;
  const Smoothness& g_;
  Of what_;
  int degree_;                                 ///< of w
  std::array<std::vector<double>, 2> tables_;  ///< from nodal values to the orthonormal coefficients of w
};

}  // namespace wavebound
