#pragma once

#include <complex>
#include <memory>
#include <span>

#include "solver/base/errors.h"
#include "solver/base/memory.h"
#include "solver/linear/elimination.h"

namespace wavebound {

/// Factors would not fit in memory. The message gives the size that they need.
class FactorsTooLarge : public InputError {
 public:
  FactorsTooLarge(int unknowns, std::size_t needed, std::size_t available);
};

/// A = LDLᵀ for a symmetric matrix of `double` or `std::complex<double>`; nothing is conjugated. There is no
/// pivoting, so a multiple of A must have a positive definite real part. No result depends on the threads.
template <class Scalar>
class Factorisation {
 public:
  /// Throws FactorsTooLarge before it takes the memory, and Cancelled soon after a stop request.
  Factorisation(std::shared_ptr<const Elimination> elimination, const SparsePattern& pattern,
                std::span<const Scalar> valuesBySlot, Workers& workers);

  /// The most memory that it takes.
  static std::size_t bytesFor(const Elimination& elimination) {
    return sizeof(Scalar) * (elimination.factorEntries() + elimination.workEntries());
  }

  /// Overwrites each of the vectors (of at least pattern.size() values) by A⁻¹ times it.
  void solve(std::span<Scalar* const> vectors, Workers& workers) const;

  /// Of D, for a real matrix. By Sylvester's law, so many eigenvalues are negative; but an indefinite matrix
  /// may have factors that rounding has spoilt.
  int negativePivots() const { return negativePivots_; }

 private:
  int negativePivots_ = 0;
  std::shared_ptr<const Elimination> elimination_;
  Block factors_;
};

extern template class Factorisation<double>;
extern template class Factorisation<std::complex<double>>;

}  // namespace wavebound
