#pragma once

#include "solver/problem/problem.h"

namespace wavebound {

/// The C_el that suits a least coefficient α. The residual estimator's E grows like a and the error does not,
/// so it is 1/α, to two digits.
double suitableEllipticConstant(double alpha);

/// The same from samples of the problem's a, without meshing. It is 1 for a draft whose a or domain is
/// faulty.
double suitableEllipticConstant(const Problem& problem);

}  // namespace wavebound
