#pragma once

#include <memory>

#include "solver/linear/sparse_matrix.h"

namespace wavebound {

/// The LDLᵀ factorisation of a positive definite matrix.
class Cholesky {
 public:
  explicit Cholesky(const SparseMatrix& matrix);
  ~Cholesky();

  /// x += A⁻¹·b
  void addSolution(const Vector& b, Vector& x);

 private:
  struct Factor;
  std::unique_ptr<Factor> factor_;
};

}  // namespace wavebound
