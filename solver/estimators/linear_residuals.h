#pragma once

#include "solver/estimators/cell_residuals.h"
#include "solver/estimators/residual_weights.h"

namespace wavebound {

/// The weighted residuals of linear triangles with a constant coefficient, in one pass and with half the
/// memory. There Res = r, and J is a multiple of how far Z at the neighbour's far corner is off the cell's
/// plane.
class LinearResiduals {
 public:
  static bool suits(const Discretization& mesh, const Space& space) {
    return mesh.a.constant() && space.element().size() == 3;
  }

  explicit LinearResiduals(const Discretization& mesh);

  /// For up to two functions, with the weights of their own mesh. The results have their room for shares.
  void measure(std::span<const ResidualInput> inputs, std::span<Residuals> results, Shares shares) const;

 private:
  const Space& space_;
  CellArray<double>
      weights_;  ///< as in tabulateResidualWeights, but those of sides are for the height off the plane
  CellArray<int> farUnknowns_;
  CellArray<double> farPlaces_;  ///< ξ and η of each far corner
};

}  // namespace wavebound
