#pragma once

#include "solver/scheme/discretization.h"

namespace wavebound {

/// Steps of the implicit scheme on one mesh. It solves for z = ∂²U, whose differences the estimators take:
///   (M + k²K)z = F − K(U + kV),   V ← V + kz,   U ← U + kV.
class Stepper {
 public:
  /// `z` is the acceleration so far, or a guess at it.
  Stepper(MeshPtr mesh, Vector u, Vector v, Vector z);

  const Vector& u() const { return u_; }
  const Vector& v() const { return v_; }
  const Vector& z() const { return differences_[0]; }

  /// Also writes the difference quotient of z.
  void advance(double k, const Vector& force, Vector& dz);

 private:
  /// Iterations start from the polynomial through at most this many past values of z.
  static constexpr int longestMemory = 6;

  LinearSolver& solverFor(double k);
  void predict(double k, int terms);
  void accept(double k, Vector& dz);

  MeshPtr mesh_;
  Vector u_, v_;
  std::array<Vector, longestMemory> differences_;  ///< the backward differences of z
  int bestTerms_ = 1;                              ///< how many of them would have predicted z best
  double lastIncrement_ = 0;
  Vector massDiagonal_, next_, drifted_, residual_;
  std::list<std::pair<double, LinearSolver>> solvers_;  ///< by k, the last used first
};

}  // namespace wavebound
