#pragma once

namespace wavebound::symbolic {

/// The Bessel function J of any real order. Not a number where it is not real.
double besselJ(double order, double z);

}  // namespace wavebound::symbolic
