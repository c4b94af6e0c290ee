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

}  // namespace wavebound::symbolic
