#pragma once

#include "solver/system/wave_system.h"

namespace wavebound {

/// A one-step method, by the weights of the old and the new acceleration in
///   Uⁿ = Uⁿ⁻¹ + kVⁿ⁻¹ + k²(u₀zⁿ⁻¹ + u₁zⁿ),   Vⁿ = Vⁿ⁻¹ + k(v₀zⁿ⁻¹ + v₁zⁿ).
struct StepWeights {
  std::array<double, 2> u, v;
};

/// Steps on one mesh. With the parts Û and V̂ that are known beforehand, M z + C V + K U = F becomes
///   (M + v₁kC + u₁k²K) zⁿ = F − CV̂ − KÛ.
/// It solves for z, and not for U, because the estimators take differences of z.
class Stepper {
 public:
  Stepper(SystemPtr system, const StepWeights& weights, Vector u, Vector v, Vector z);

  const Vector& u() const { return u_; }
  const Vector& v() const { return v_; }
  const Vector& z() const { return differences_[0]; }

  /// ∂U of the last step.
  const Vector& quotient() const { return quotient_.empty() ? v_ : quotient_; }
  /// k·C(∂U, ∂U), the energy that the last step lost to damping and open walls.
  double absorbed(double k) const;

  /// At least ‖s‖, where ⟨s, φᵢ⟩ is the residual that the last step's iterations left.
  double unsolved() const { return unsolved_; }

  /// Also writes the difference quotient of z.
  void advance(const TimeSpan& span, const Vector& force, Vector& dz);

  /// What this force, with its walls' g, does now.
  WaveSystem::Forcing forcing(const Vector& force, const WallData& g) const {
    return system_->isForced() ? system_->forcing(force, g, u_, v_, z()) : WaveSystem::Forcing();
  }

 private:
  /// Iterations start from the polynomial through at most this many past values of z.
  static constexpr int longestMemory = 6;

  LinearSolver& solverFor(double k);
  void followWalls(const TimeSpan& span);
  void predict(double k, int terms);
  /// C(∂U, ∂U)
  double measurePower(const SparseMatrix& damping);
  void accept(double k, Vector& dz);

  SystemPtr system_;
  StepWeights weights_;
  Vector u_, v_;
  Vector quotient_;                                ///< empty if the weights make it V
  std::array<Vector, longestMemory> differences_;  ///< the backward differences of z
  int bestTerms_ = 1;                              ///< how many of them would have predicted z best
  Vector drag_;                            ///< CV, where the power of one step and the next step both need it
  std::vector<double> heldZ_, heldShift_;  ///< z at the held nodes, and what was added to U there
  double heldSize_ = 0;
  double power_ = 0;
  double lastIncrement_ = 0;
  double tolerance_ = 0;
  double unsolved_ = 0;
  double stiffest_ = 1;  ///< the largest ratio of a system's diagonal to the mass's
  Vector massDiagonal_, next_, residual_;
  Vector knownU_, knownV_;                              ///< Û and V̂; the second is empty where V will do
  std::list<std::pair<double, LinearSolver>> solvers_;  ///< by k, the last used first
};

}  // namespace wavebound
