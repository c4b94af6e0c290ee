#pragma once

#include "solver/formula/operation.h"

namespace wavebound::symbolic {

/// out[i] = op(a[i], b[i]) for a function that is not elementary; `b` is not read if it has one argument.
/// `count` is a multiple of simd::lanes.
void applyToArrays(Op op, const double* a, const double* b, double* out, int count);

}  // namespace wavebound::symbolic
