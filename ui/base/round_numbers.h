#pragma once

#include <cmath>
#include <initializer_list>

namespace wavebound {

/// The least of these mantissas, or 10, times a power of ten that is at least the positive `value`.
inline double firstAtLeast(double value, std::initializer_list<double> mantissas) {
  const double power = std::pow(10, std::floor(std::log10(value)));
  for (const double mantissa : mantissas) {
    if (mantissa * power >= value * (1 - 1e-9)) return mantissa * power;
  }
  return 10 * power;
}

/// A round top for a colour bar.
inline double roundedUp(double value) {
  return value > 0 ? firstAtLeast(value, {1, 1.5, 2, 3, 4, 5, 6, 8}) : 0;
}

}  // namespace wavebound
