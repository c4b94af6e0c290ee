#pragma once

#include "solver/estimators/constants.h"
#include "solver/estimators/hypothesis.h"
#include "solver/estimators/residual_meter.h"
#include "solver/scheme/integrator.h"

namespace wavebound {

/// Something for Uⁿ on Tⁿ, and for ∂Uⁿ on the overlay of Tⁿ and Tⁿ⁻¹.
template <class T>
using ValueAndRate = std::array<T, 2>;

/// The residuals of two functions that stand for Uⁿ and ∂Uⁿ in a step, each with its meter.
ValueAndRate<Residuals> measureResiduals(const Step& step, ValueAndRate<ResidualMeter*> meters,
                                         ValueAndRate<const Vector*> solutions, PerCell shares);

/// The elliptic reconstruction W of degree p + 1, and W − U.
struct Reconstruction {
  const Space* space = nullptr;
  Vector values;
  Vector gap;
};

/// The constants of a mesh, for which ‖ε‖ ≤ C_T·gap and C(ε, ε)^½ ≤ C_C·gap.
struct FluxConstants {
  double ofMesh = 0;        ///< C_T
  double ofAbsorption = 0;  ///< C_C
};

/// What the flux estimator knows besides b and d.
struct FluxMeasures {
  ValueAndRate<double> gaps{};            ///< bounds on the elliptic errors in energy
  ValueAndRate<FluxConstants> constants;  ///< of Tⁿ and of T̂ⁿ

  /// w = C_C·gap, for Uⁿ (0) or ∂Uⁿ (1).
  double absorbed(int which) const { return constants[which].ofAbsorption * gaps[which]; }
};

/// Bounds the distance in L² from Uⁿ and from ∂Uⁿ to their elliptic reconstructions.
class EllipticEstimator {
 public:
  virtual ~EllipticEstimator() = default;

  /// (bⁿ)² and (dⁿ)². It is called for each step in turn, with the residuals of Uⁿ and ∂Uⁿ.
  virtual ValueAndRate<Squares> estimate(const Step& step, const ValueAndRate<Residuals>& residuals,
                                         const Constants& constants, PerCell shares) = 0;

  /// Of the last step, if this estimator computes them.
  virtual const Reconstruction* reconstruction() const { return nullptr; }
  virtual const FluxMeasures* flux() const { return nullptr; }
};

std::unique_ptr<EllipticEstimator> makeEllipticEstimator(EllipticKind kind, SystemStore& systems);

/// What must hold for its estimates to be bounds.
std::vector<Hypothesis> hypothesesOf(EllipticKind kind);

}  // namespace wavebound
