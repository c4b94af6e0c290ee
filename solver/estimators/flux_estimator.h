#pragma once

#include "solver/estimators/elliptic_estimator.h"

namespace wavebound {

/// bⁿ = C_T(Tⁿ)·gap(Uⁿ, rⁿ) and dⁿ = C_T(T̂ⁿ)·gap(∂Uⁿ, ∂rⁿ), with the gap of the nearest flux that is in
/// equilibrium and a constant that is computed for each mesh. It assumes nothing of the domain's shape.
std::unique_ptr<EllipticEstimator> makeFluxEstimator(SystemStore& systems);

}  // namespace wavebound
