#pragma once

namespace wavebound::symbolic {

/// The Bessel function J of any real order. Not a number where it is not real.
double besselJ(double order, double z);

/// Γ(ν + 1)(2/z)^ν Jᵥ(z) as a function of z², for ν ≥ −½. It is cos z, J₀(z) and sin(z)/z for ν = −½, 0 and
/// ½. Its derivative is that of order ν + 1, over −4(ν + 1).
double radialBessel(double order, double square);

/// At least its absolute value from this square on.
double largestRadialBessel(double order, double square);

}  // namespace wavebound::symbolic
