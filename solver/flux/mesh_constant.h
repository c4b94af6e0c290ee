#pragma once

#include "solver/flux/flux_solver.h"

namespace wavebound {

/// g ↦ (the potential of the mixed method) − Z_g, where Z_g is the Galerkin solution for the source g. It is
/// symmetric in L², and ⟨g, its image⟩ = ‖(σ_g − a∇Z_g)/√a‖². Functions are given at the quadrature points.
class GapOperator {
 public:
  /// Both must outlive it.
  GapOperator(WaveSystem& system, FluxSolver& fluxes);
  ~GapOperator();

  void apply(const Samples& source, Samples& image);

 private:
  WaveSystem& system_;
  FluxSolver& fluxes_;
  std::unique_ptr<class EllipticSolver> galerkin_;
  Flux flux_;
};

/// The share by which Lanczos's value of κ² may fall short, and the chance that it falls shorter.
constexpr double lanczosShortfall = 0.04;
constexpr double lanczosChance = 1e-12;

/// C_T = (κ² + max c_K²)^½, where κ² is the largest eigenvalue of the GapOperator. It bounds the Galerkin
/// error in energy for every source of norm 1, and so by duality ‖z − Z‖ ≤ C_T·gap.
double meshConstant(WaveSystem& system, FluxSolver& fluxes);

/// C_C = ((max c + τ₀)C_T² + τ₁C_T)^½, so that C(z − Z, z − Z)^½ ≤ C_C·gap for the form C of damping and open
/// walls. With τ_K = Σ max √a |e|/S over the open sides e of K, τ₀ = max τ_K and τ₁ = max τ_K h_K/√α_K.
double absorptionConstant(const RunMesh& mesh, std::span<const Interval> rangesOfA, double meshConstant);

}  // namespace wavebound
