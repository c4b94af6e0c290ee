#pragma once

#include "solver/scheme/drag.h"
#include "solver/scheme/stepper.h"

namespace wavebound {

/// Newmark's family, of second order. With M zⁿ + C Vⁿ + K Uⁿ = Fⁿ on Tⁿ,
///   Uⁿ = Πⁿ[Uⁿ⁻¹ + kVⁿ⁻¹ + k²(½ − β)zⁿ⁻¹] + βk²zⁿ,     Vⁿ = Πⁿ[Vⁿ⁻¹ + (k/2)zⁿ⁻¹] + (k/2)zⁿ.
class Newmark final : public Integrator {
 public:
  /// From U⁰ = u and V⁰ = v.
  Newmark(SystemStore& systems, const SystemPtr& system, Vector u, Vector v);

  void advance(const TimeSpan& span, const SystemPtr& system) override;
  /// Û = Uⁿ − k(1 − x)∂Uⁿ − (k²/2)x(1 − x)z̄
  std::pair<SystemPtr, Vector> within(double x) const override;

  /// The functions of a step, on the overlay of its two meshes.
  struct Differences {
    SystemPtr system;
    const Vector* meanZ = nullptr;  ///< z̄ = (zⁿ + zⁿ⁻¹)/2
    const Vector* dz = nullptr;     ///< ∂zⁿ
    /// What Πⁿ takes from the brackets in Uⁿ and in Vⁿ; none if the mesh did not change.
    const Vector* lostU = nullptr;
    const Vector* lostV = nullptr;
    DataSum trapezoidGap;  ///< (fⁿ + fⁿ⁻¹)/2 − f̄ⁿ
  };
  /// From step 1 on.
  const Differences& differences() const { return differences_; }
  double beta() const { return weights_.u[1]; }

 private:
  void advanceAcrossChange(const TimeSpan& span, const SystemPtr& system, const SystemPtr& pair);

  SystemStore& systems_;
  StepWeights weights_;
  std::optional<Stepper> stepper_;
  Vector load_, dz_, meanZ_;
  Vector lostU_, lostV_, du_, dv_;  ///< on the overlay, when the mesh changes
  double supply_ = 0;               ///< the power that goes in at the last node
  Drag drag_, rateDrag_;
  Differences differences_;
};

}  // namespace wavebound
