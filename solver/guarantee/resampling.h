#pragma once

#include "solver/fem/quadrature.h"
#include "solver/mesh/cut.h"

namespace wavebound {

/// At least the largest ‖Πf − Π′f‖ at these times, where Π belongs to the quadrature on a mesh, and Π′ to the
/// same rule on a bisection of it. Both are polynomials, so samples settle it.
double resamplingGap(const BatchEvaluator& f, std::span<const double> times, const Quadrature& coarse,
                     const Cut& coarseCut, const Cut& fineCut);

}  // namespace wavebound
