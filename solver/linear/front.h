#pragma once

#include "solver/base/memory.h"
#include "solver/base/workers.h"

namespace wavebound {

/// The dense symmetric matrix on the rows of one supernode. Only its lower triangle has meaning.
template <class Scalar>
class Front {
 public:
  explicit Front(int mostRows);

  /// Makes it a matrix of zeros.
  void reset(int rows);

  int rows() const { return rows_; }
  Scalar* column(int j) const { return static_cast<Scalar*>(memory_.get()) + j * stride_; }

  /// Turns the first columns into those of L, with D on the diagonal, and the rest into the Schur complement.
  void eliminate(int columns, Workers& workers);

 private:
  Block memory_;
  int rows_ = 0;
  std::ptrdiff_t stride_ = 0;
};

}  // namespace wavebound
