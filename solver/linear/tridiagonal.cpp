#include "solver/linear/tridiagonal.h"

#include <algorithm>
#include <cmath>

namespace wavebound {

// By bisection: x lies above every eigenvalue exactly if all pivots of x − T are positive.
double largestOfTridiagonal(std::span<const double> diagonal, std::span<const double> beside) {
  const auto liesAbove = [&](double x) {
    double pivot = x - diagonal[0];
    for (std::size_t i = 1; pivot > 0 && i < diagonal.size(); ++i)
      pivot = x - diagonal[i] - beside[i - 1] * (beside[i - 1] / pivot);
    return pivot > 0;
  };
  double low = *std::ranges::max_element(diagonal);
  double high = low;
  for (const double entry : beside) high = std::max(high, low + 2 * std::abs(entry));
  constexpr int halvings = 60;
  for (int i = 0; i < halvings; ++i) (liesAbove((low + high) / 2) ? high : low) = (low + high) / 2;
  return high;
}

}  // namespace wavebound
