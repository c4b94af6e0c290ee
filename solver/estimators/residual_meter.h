#pragma once

#include "solver/estimators/cell_residuals.h"

namespace wavebound {

/// Both weighted sums of a function's residuals, with shares on the function's own mesh.
struct Residuals {
  Squares classical;  ///< E² = Σ h_K⁴‖Res‖²_K + Σ h_e³‖J‖²_e
  Squares certified;  ///< Σ η_K², with explicit interpolation constants; on triangles only
  double squaredNorm = 0;
  double energy = 0;  ///< ⟨r, Z⟩, which is a(Z, Z)
};

/// Weighs the residuals of functions of one space.
class ResidualMeter {
 public:
  ResidualMeter(const Discretization& mesh, const Space& space);

  /// For a function and its rate, with the weights of their own mesh.
  std::array<Residuals, 2> measure(const ResidualInput& value, const ResidualInput& rate, Shares shares);

  /// With the weights of a coarsening of the mesh, or of the mesh itself if that is empty.
  Residuals measure(const ResidualInput& input, const Cut& coarsening, Shares shares);

 private:
  void tabulateWeights();
  void weigh(std::span<Residuals> results, Shares shares);
  void weighOnCoarsening(const Cut& coarsening, Residuals& result);

  const Discretization& mesh_;
  CellResiduals residuals_;
  CellArray<double> weights_;  ///< of the cell and then of each side: classical, certified
};

}  // namespace wavebound
