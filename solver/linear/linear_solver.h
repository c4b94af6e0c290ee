#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "solver/linear/cholesky.h"

namespace wavebound {

/// Solves with one positive definite matrix, again and again. It starts with conjugate gradients, and
/// factorises once the iterations beyond the price of a back-substitution have cost as much as that will.
/// The choice counts operations, not seconds, so it is the same in every run. If the factors do not fit in
/// memory, it goes on iterating.
class LinearSolver {
 public:
  /// The last `held` unknowns are given, and their equations are left out.
  LinearSolver(SparseMatrix matrix, Workers& workers, int held = 0);

  /// Completes b − matrix()·x to the residual, since matrix() lacks the columns of the held unknowns.
  void subtractHeld(const Vector& x, Vector& residual) const;

  const SparseMatrix& matrix() const { return matrix_; }

  /// The work done so far.
  std::int64_t iterations() const { return iterations_; }
  std::int64_t substitutions() const { return substitutions_; }

  /// Throws FactorsTooLarge.
  void factorise();
  /// For a matrix on which iterating is known to be slow. Returns whether it did.
  bool factoriseIfItFits();

  /// A⁻¹·b, to rounding. The held unknowns get these values, or else 0.
  Vector solve(Vector b, std::span<const double> held = {});

  /// Adds A⁻¹·residual to x, and uses up `residual`. Iterations end at an error of about `tolerance` times
  /// the larger of the correction and `scale`, in the norm of A.
  /// Returns Σ rᵢ²/Aᵢᵢ of the residual that they leave; 0 after a direct solve.
  double correct(Vector& residual, Vector& x, double tolerance, double scale);

 private:
  void substitute(Vector& x);
  /// Whether the iterations converged before factorising became the better buy.
  bool iterate(Vector& r, Vector& x, double tolerance, double scale);

  struct Coupling {
    int row, column;
    double value;
  };

  SparseMatrix matrix_;
  int firstHeld_;
  std::vector<Coupling> couplings_;
  Workers& workers_;
  std::unique_ptr<Cholesky> cholesky_;
  double excessCost_ = 0;
  double leftover_ = 0;
  std::int64_t iterations_ = 0, substitutions_ = 0;
  bool used_ = false;
  bool tooLarge_ = false;
  Vector inverseDiagonal_, u_, w_, p_, s_;
};

}  // namespace wavebound
