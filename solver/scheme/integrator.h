#pragma once

#include <optional>
#include <string>
#include "solver/system/wave_system.h"

namespace wavebound {

/// A discrete function with the elliptic problem that it solves: −∇·(a∇Z) = r, and on an open wall
/// a∂ₙZ = g − √a·velocity. The load is r = f − z, where z holds the acceleration and the drag of damping.
struct EllipticProblem {
  SystemPtr system;
  const Vector* solution = nullptr;
  const Vector* z = nullptr;
  DataSum f;
  const Vector* velocity = nullptr;
  WallData g;  ///< on free and open walls

  Difference load() const { return {system->space, z, f}; }
};

/// What every scheme says of its latest step. Valid until the next one.
struct Step {
  TimeSpan span;
  EllipticProblem value;  ///< Uⁿ and rⁿ on Tⁿ, with the velocity that is drawn
  EllipticProblem rate;   ///< ∂Uⁿ and ∂rⁿ on the overlay of Tⁿ and Tⁿ⁻¹
  Cut coarsening;         ///< T̂ⁿ; empty if the mesh did not change
  /// Whether `rate` is a difference quotient. On step 0 and in the semidiscrete scheme it is a derivative.
  bool quotient = false;
  /// Whether the kinetic energy is that of value.velocity, and not that of rate.solution.
  bool ownVelocity = false;
  double absorbed = 0;            ///< the energy that damping and open walls took in this step
  double supplied = 0;            ///< and that which the source and the driven walls put in
  std::optional<double> ofWalls;  ///< as in WaveSystem::Forcing, where the scheme has it
  double unsolved = 0;            ///< at least the norm of the source that stands for an iteration's residual
};

/// Advances a wave system in time. It knows no estimator.
class Integrator {
 public:
  virtual ~Integrator() = default;

  const Step& step() const { return step_; }
  virtual void advance(const TimeSpan& span, const SystemPtr& system) = 0;

  /// U(t) for t = tⁿ⁻¹ + xk in the latest step, as the scheme's bound joins the nodes, with the system that
  /// it lies in. Null if the bound knows only the nodes.
  virtual std::pair<SystemPtr, Vector> within(double /*x*/) const { return {}; }

  /// What the user should know before a run up to this time.
  virtual std::optional<std::string> warning(double /*end*/) const { return std::nullopt; }

 protected:
  Step step_;
};

}  // namespace wavebound
