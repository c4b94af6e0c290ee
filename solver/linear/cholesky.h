#pragma once

#include <memory>

#include "solver/linear/sparse_matrix.h"

namespace wavebound {

template <class Scalar>
class Factorisation;

/// The LDLᵀ factorisation of a positive definite matrix. Matrices on one pattern share their Elimination.
class Cholesky {
 public:
  /// The workers must outlive it. Throws FactorsTooLarge or Cancelled.
  Cholesky(const SparseMatrix& matrix, Workers& workers);
  /// On the calling thread alone.
  explicit Cholesky(const SparseMatrix& matrix);
  ~Cholesky();

  /// x ← A⁻¹·x
  void solve(Vector& x);

  /// x += A⁻¹·b
  void addSolution(const Vector& b, Vector& x);

 private:
  Workers alone_;
  Workers& workers_;
  std::unique_ptr<const Factorisation<double>> factors_;
};

}  // namespace wavebound
