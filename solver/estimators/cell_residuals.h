#pragma once

#include "solver/estimators/wall_jumps.h"

namespace wavebound {

/// The raw material of the elliptic estimators: Res = r + ∇·(a∇Z) in each cell and J = [a∇Z·n] on each side.

class CellResiduals {
 public:
  static constexpr int mostInputs = mostResidualInputs;

  explicit CellResiduals(const WaveSystem& system);

  /// Returns ‖Z‖² and ⟨r, Z⟩ for each input in turn.
  std::array<double, 2 * mostInputs> compute(std::span<const ResidualInput> inputs);

  /// ‖Res‖² on a pack of cells.
  template <class Pack>
  Pack squaredResidual(int input, int cell) const {
    return residuals_.load<Pack>(cell, input);
  }

  /// ‖J‖² on one side of a pack of cells; 0 on the boundary.
  template <class Pack>
  Pack squaredJump(int input, int cell, int side) const {
    const CellArray<double>& fluxes = fluxes_[input];
    simd::readAhead(&neighbours_(cell, side));
    Pack square{};
    for (int point = 0; point < sidePoints_; ++point) {
      // The neighbour runs along the side the other way.
      const Pack jump = fluxes.load<Pack>(cell, side * sidePoints_ + point) +
                        simd::gather<Pack>(fluxes.data() + (sidePoints_ - 1 - point) * simd::lanes,
                                           &neighbours_(cell, side));
      square += jump * jump;
    }
    return square;
  }

 private:
  void tabulateInterior(const RunMesh& mesh);
  void tabulateSides(const RunMesh& mesh);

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
  CellArray<int>
      neighbours_;  ///< where the fluxes of the opposite side start; on the boundary, its own zeros

  CellArray<double> residuals_;
  std::array<CellArray<double>, mostInputs> fluxes_;
};

}  // namespace wavebound
