#pragma once

#include "solver/scheme/discretization.h"

namespace wavebound {

/// A function Z that should solve −∇·(a∇Z) = r.
struct ResidualInput {
  const Vector& solution;
  Field load;
};

/// The raw material of the elliptic estimators: Res = r + ∇·(a∇Z) in each cell and J = [a∇Z·n] on each side.
/// It takes up to two functions at once, since they share the geometry that it has to read.
class CellResiduals {
 public:
  static constexpr int mostInputs = 2;

  /// The functions Z are in `space`, which lies on `mesh`.
  CellResiduals(const Discretization& mesh, const Space& space);

  /// Returns ‖Z‖² and ⟨r, Z⟩ for each input in turn.
  std::array<double, 2 * mostInputs> compute(std::span<const ResidualInput> inputs);

  int sidePoints() const { return sidePoints_; }

  /// ‖Res‖² on a pack of cells.
  template <class Pack>
  Pack squaredResidual(int input, int cell) const {
    return residuals_.load<Pack>(cell, input);
  }

  /// J at one point of a side, times the root of its weight. Meaningless on the boundary.
  template <class Pack>
  Pack jump(int input, int cell, int side, int point) const {
    const CellArray<double>& fluxes = fluxes_[input];
    // The neighbour runs along the side the other way.
    return fluxes.load<Pack>(cell, side * sidePoints_ + point) +
           simd::gather<Pack>(fluxes.data() + (sidePoints_ - 1 - point) * simd::lanes,
                              &neighbours_(cell, side));
  }

 private:
  void tabulateInterior(const Discretization& mesh);
  void tabulateSides(const Discretization& mesh);

  const Space& space_;
  /// Whether the factors are the same all over a cell, as on triangles with a constant coefficient.
  bool uniform_;
  int sidePoints_;

  // ∇·(a∇Z) = Σ factor·(a derivative of Z in the reference cell), over the derivatives that occur.
  std::vector<std::vector<double>> derivatives_;
  CellArray<double> interiorFactors_;
  // The same for a∇Z·n, with the derivatives in ξ and η.
  std::array<std::vector<double>, 2> sideDerivatives_;
  CellArray<double> sideFactors_;
  CellArray<int> neighbours_;  ///< where the fluxes of the opposite side start

  CellArray<double> residuals_;
  std::array<CellArray<double>, mostInputs> fluxes_;
};

}  // namespace wavebound
