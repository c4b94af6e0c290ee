#include "solver/formula/operation.h"

#include <functional>

#include "solver/formula/bessel.h"

namespace wavebound::symbolic {
namespace {

double integerPower(double base, int exponent) {
  const double power = powerBySquaring(base, std::abs(exponent), std::multiplies<>());
  return exponent < 0 ? 1 / power : power;
}

}  // namespace

double apply(Op op, double a, double b, double c) {
  switch (op) {
    case Op::select:
      return a != 0 ? b : c;
    case Op::integerPower:
      return integerPower(a, static_cast<int>(b));
    case Op::power:
      return std::pow(a, b);
    case Op::atan2:
      return std::atan2(a, b);
    case Op::besselj:
      return besselJ(b, a);
    case Op::radial:
      return radialBessel(b, a);
    case Op::sin:
      return std::sin(a);
    case Op::cos:
      return std::cos(a);
    case Op::tan:
      return std::tan(a);
    case Op::asin:
      return std::asin(a);
    case Op::acos:
      return std::acos(a);
    case Op::atan:
      return std::atan(a);
    case Op::sinh:
      return std::sinh(a);
    case Op::cosh:
      return std::cosh(a);
    case Op::tanh:
      return std::tanh(a);
    case Op::exp:
      return std::exp(a);
    case Op::log:
      return std::log(a);
    default:
      return withElementary(op, [=](auto function) { return function(a, b); });
  }
}

}  // namespace wavebound::symbolic
