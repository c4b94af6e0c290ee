// From Boost, since libc++ has no Bessel functions and jn is not standard C++.
#include "solver/formula/bessel.h"

#include <boost/math/special_functions/bessel.hpp>
#include <cmath>
#include <limits>

namespace wavebound::symbolic {

double besselJ(double order, double z) {
  using namespace boost::math::policies;
  // Formulas report their own infinities, and long double differs from one processor to the next.
  using Quiet = policy<domain_error<ignore_error>, pole_error<ignore_error>, overflow_error<ignore_error>,
                       evaluation_error<ignore_error>, rounding_error<ignore_error>, promote_double<false>>;
  const bool whole = order == std::floor(order);
  if (whole && std::isinf(z)) return 0;
  if (!std::isfinite(z) || (!whole && z < 0)) return std::numeric_limits<double>::quiet_NaN();
  if (whole) return boost::math::cyl_bessel_j(static_cast<int>(order), z, Quiet());
  if (z == 0 && order < 0)
    return std::copysign(std::numeric_limits<double>::infinity(), std::tgamma(order + 1));
  return boost::math::cyl_bessel_j(order, z, Quiet());
}

double radialBessel(double order, double square) {
  if (square < 8) {
    double sum = 1;
    for (int k = 14; k > 0; --k) sum = 1 - sum * square / (4 * k * (order + k));
    return sum;
  }
  const double z = std::sqrt(square);
  if (order == -0.5) return std::cos(z);
  if (order == 0.5) return std::sin(z) / z;
  if (order == 1.5 || order == 2.5)
    return 4 * order * (order - 1) * (radialBessel(order - 1, square) - radialBessel(order - 2, square)) /
           square;
  return std::tgamma(order + 1) * std::pow(2 / z, order) * besselJ(order, z);
}

// |Jᵥ| ≤ 1 for ν ≥ 0.
double largestRadialBessel(double order, double square) {
  return order <= 0 || square <= 4 ? 1
                                   : std::fmin(1, std::tgamma(order + 1) * std::pow(4 / square, order / 2));
}

}  // namespace wavebound::symbolic
