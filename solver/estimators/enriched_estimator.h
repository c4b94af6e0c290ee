#pragma once

#include "solver/estimators/elliptic_estimator.h"

namespace wavebound {

/// b = ‖W − U‖ + explicit(W), where W solves the elliptic problem for r with degree p + 1, and d likewise.
/// The first term is nearly the true distance, and the second is of higher order.
std::unique_ptr<EllipticEstimator> makeEnrichedEstimator();

}  // namespace wavebound
