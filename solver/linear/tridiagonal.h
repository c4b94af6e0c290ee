#pragma once

#include <span>

namespace wavebound {

/// The largest eigenvalue of the symmetric matrix with this diagonal and these entries beside it, from above
/// and to rounding.
double largestOfTridiagonal(std::span<const double> diagonal, std::span<const double> beside);

}  // namespace wavebound
