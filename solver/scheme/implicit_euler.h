#pragma once

#include "solver/scheme/drag.h"
#include "solver/scheme/stepper.h"

namespace wavebound {

/// The paper's scheme, of first order: ⟨∂²Uⁿ, W⟩ + C(∂Uⁿ, W) + a(Uⁿ, W) = ⟨fⁿ, W⟩ for all W on Tⁿ.
class ImplicitEuler final : public Integrator {
 public:
  /// From U⁰ = u and ∂U⁰ = v.
  ImplicitEuler(SystemStore& systems, const SystemPtr& system, Vector u, Vector v);

  void advance(const TimeSpan& span, const SystemPtr& system) override;
  /// Uⁿ − k(1 − x)∂Uⁿ − k²x(1 − x)²∂²Uⁿ
  std::pair<SystemPtr, Vector> within(double x) const override;

  /// What a mesh change takes away from the velocity.
  struct Losses {
    Vector now;               ///< (I − Πⁿ)∂Uⁿ
    Vector before;            ///< (I − Πⁿ)∂Uⁿ⁻¹
    Vector projectionChange;  ///< (Πⁿ − Πⁿ⁻¹)∂Uⁿ⁻¹
  };

  /// The differences in time of a step, on the overlay of its last three meshes, with z = Π∂²U.
  struct Differences {
    SystemPtr system;
    const Vector* acceleration = nullptr;  ///< ∂²Uⁿ
    const Vector* z = nullptr;
    const Vector* dz = nullptr;  ///< ∂zⁿ, with the drag of damping
    const Vector* dzBefore = nullptr;
    const Losses* losses = nullptr;  ///< none while the three meshes are one
    DataSum df, dfBefore;
    DataSum dMean, dMeanBefore;
    DataSum oscillation;               ///< f̄ⁿ − fⁿ
    DataSum dragRest, dragRestBefore;  ///< what dz and dzBefore have beyond the true drag, if that counts
  };
  /// From step 1 on.
  const Differences& differences() const { return differences_; }

 private:
  /// The functions of a step that sees more than one mesh.
  struct Change {
    Vector velocity, lost;       ///< ∂Uⁿ and (I − Πⁿ)∂Uⁿ, on the overlay of two meshes
    Vector velocityRate;         ///< ∂(Π∂U)ⁿ, likewise
    Vector acceleration, z, dz;  ///< on the overlay of three
    Losses losses;
    Vector galerkinZ;  ///< on the new mesh, if it is to stand for z in the elliptic problem
  };

  const Vector& reportedZ() const {
    return change_ && !change_->galerkinZ.empty() ? change_->galerkinZ : stepper_->z();
  }
  DataSum rateOf(RunMesh& mesh, int age, DataSum Source::Level::*part) const;
  void advanceAcrossChange(const SystemPtr& system, const SystemPtr& pair, const SystemPtr& triple);

  SystemStore& systems_;
  std::optional<Stepper> stepper_;
  std::array<TimeSpan, 3> spans_;  ///< the latest first
  Vector load_;
  // By the parity of n, so that those of the step before stay in place.
  std::array<Vector, 2> dz_;
  std::array<Drag, 2> rateDrags_;
  Drag drag_;
  Vector dzBefore_;
  std::optional<Change> change_;
  Differences differences_;
};

}  // namespace wavebound
