#pragma once

#include "solver/estimators/constants.h"
#include "solver/estimators/residual_meter.h"
#include "solver/scheme/time_scheme.h"

namespace wavebound {

/// Something for Uⁿ on Tⁿ, and for ∂Uⁿ on the overlay of Tⁿ and Tⁿ⁻¹.
template <class T>
using ValueAndRate = std::array<T, 2>;

/// The residuals of two functions that stand for Uⁿ and ∂Uⁿ in a step, each with its meter.
ValueAndRate<Residuals> measureResiduals(const Step& step, ValueAndRate<ResidualMeter*> meters,
                                         ValueAndRate<const Vector*> solutions, Shares shares);

/// The elliptic reconstruction W of degree p + 1, and W − U.
struct Reconstruction {
  const Space& space;
  const Vector& values;
  const Vector& gap;
};

/// Bounds the distance in L² from Uⁿ and from ∂Uⁿ to their elliptic reconstructions.
class EllipticEstimator {
 public:
  virtual ~EllipticEstimator() = default;

  /// (bⁿ)² and (dⁿ)². It is called for each step in turn, with the residuals of Uⁿ and ∂Uⁿ.
  virtual ValueAndRate<Squares> estimate(const Step& step, const ValueAndRate<Residuals>& residuals,
                                         const Constants& constants, Shares shares) = 0;

  /// Of the last step, if this estimator computes it.
  virtual std::optional<Reconstruction> reconstruction() const { return std::nullopt; }
};

std::unique_ptr<EllipticEstimator> makeEllipticEstimator(EllipticKind kind);

}  // namespace wavebound
