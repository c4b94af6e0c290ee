#pragma once

#include "solver/scheme/discretization.h"

namespace wavebound {

/// A discrete function and the load r = f − z whose elliptic problem it solves.
struct EllipticProblem {
  MeshPtr mesh;
  const Vector* solution = nullptr;
  const Vector* z = nullptr;
  Blend f;

  Field load() const { return {mesh->space, z, f}; }
};

/// What a mesh change takes away from the velocity.
struct Losses {
  Vector now;               ///< (I − Πⁿ)∂Uⁿ
  Vector before;            ///< (I − Πⁿ)∂Uⁿ⁻¹
  Vector projectionChange;  ///< (Πⁿ − Πⁿ⁻¹)∂Uⁿ⁻¹
};

/// The differences in time of a step of the implicit scheme, on the overlay of its last three meshes. With
/// z = Π∂²U, r = f − z and g = f̄ − z.
struct StepDifferences {
  MeshPtr mesh;
  const Vector* acceleration = nullptr;  ///< ∂²Uⁿ
  const Vector* z = nullptr;
  const Vector* dz = nullptr;
  const Vector* dzBefore = nullptr;
  const Losses* losses = nullptr;  ///< none while the three meshes are one
  Blend df, dfBefore;
  Blend dMean, dMeanBefore;
  Blend oscillation;  ///< f̄ⁿ − fⁿ
};

/// What the estimators need to know of a step. Valid until the next one.
struct Step {
  TimeSpan span;
  EllipticProblem value;             ///< Uⁿ and rⁿ on Tⁿ
  EllipticProblem rate;              ///< ∂Uⁿ and ∂rⁿ on the overlay of Tⁿ and Tⁿ⁻¹
  Cut coarsening;                    ///< T̂ⁿ; empty if the mesh did not change
  const Vector* velocity = nullptr;  ///< Πⁿ∂Uⁿ
  /// None on step 0 and in the semidiscrete scheme, where `rate` is a derivative.
  std::optional<StepDifferences> differences;
};

class TimeScheme {
 public:
  virtual ~TimeScheme() = default;

  virtual const Step& step() const = 0;
  virtual void advance(const TimeSpan& span, const MeshPtr& mesh) = 0;
};

/// ⟨∂²Uⁿ, V⟩ + a(Uⁿ, V) = ⟨fⁿ, V⟩ for all V on Tⁿ, from U⁰ = u and ∂U⁰ = v.
std::unique_ptr<TimeScheme> makeImplicitScheme(MeshStore& meshes, const MeshPtr& mesh, Vector u, Vector v);

/// ⟨U_tt, V⟩ + a(U, V) = ⟨f, V⟩ on one mesh, solved so accurately that steps only say where to report.
std::unique_ptr<TimeScheme> makeSemidiscreteScheme(const MeshPtr& mesh, Vector u, Vector v);

}  // namespace wavebound
