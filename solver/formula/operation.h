#pragma once

#include <cmath>
#include <cstdint>

namespace wavebound::symbolic {

/// The nodes of an expression. A truth value is 1 or 0, and every number but 0 counts as true.
enum class Op : std::uint8_t {
  constant,
  x,
  y,
  t,
  // A machine instruction or two.
  add,
  subtract,
  multiply,
  divide,
  min,
  max,
  less,
  lessEqual,
  equal,
  notEqual,
  abs,
  sign,
  floor,
  sqrt,
  // The rest.
  select,        ///< a ? b : c
  integerPower,  ///< a^b for a whole constant b
  power,
  atan2,
  besselj,  ///< J_b(a) for a constant b
  radial,  ///< Γ(b + 1)(2/z)^b J_b(z) with z = √a, for a constant b ≥ −½. It is smooth in a, and at most 1.
  sin,
  cos,
  tan,
  asin,
  acos,
  atan,
  sinh,
  cosh,
  tanh,
  exp,
  log
};

constexpr bool isElementary(Op op) { return op >= Op::add && op <= Op::sqrt; }
constexpr bool isComparison(Op op) { return op >= Op::less && op <= Op::notEqual; }

/// Hands `use` an elementary operation as a function of two numbers, so that a loop can inline it.
/// `min`, `max` and `sign` pass a NaN on.
template <class Use>
auto withElementary(Op op, const Use& use) {
  switch (op) {
    case Op::add:
      return use([](double a, double b) { return a + b; });
    case Op::subtract:
      return use([](double a, double b) { return a - b; });
    case Op::multiply:
      return use([](double a, double b) { return a * b; });
    case Op::divide:
      return use([](double a, double b) { return a / b; });
    case Op::min:
      return use([](double a, double b) { return std::isnan(a) ? a : (a < b ? a : b); });
    case Op::max:
      return use([](double a, double b) { return std::isnan(a) ? a : (a > b ? a : b); });
    case Op::less:
      return use([](double a, double b) { return a < b ? 1.0 : 0.0; });
    case Op::lessEqual:
      return use([](double a, double b) { return a <= b ? 1.0 : 0.0; });
    case Op::equal:
      return use([](double a, double b) { return a == b ? 1.0 : 0.0; });
    case Op::notEqual:
      return use([](double a, double b) { return a != b ? 1.0 : 0.0; });
    case Op::abs:
      return use([](double a, double) { return std::abs(a); });
    case Op::sign:
      return use([](double a, double) { return a > 0 ? 1.0 : (a < 0 ? -1.0 : a); });
    case Op::floor:
      return use([](double a, double) { return std::floor(a); });
    default:
      return use([](double a, double) { return std::sqrt(a); });
  }
}

/// The value of an operation. Operands that it does not have are ignored.
double apply(Op op, double a, double b = 0, double c = 0);

/// base^exponent for exponent ≥ 1, by squaring. Numbers and bytecode share it, so that they round alike.
template <class Value, class Multiply>
Value powerBySquaring(Value base, int exponent, const Multiply& multiply) {
  if (exponent == 1) return base;
  const Value even = powerBySquaring(multiply(base, base), exponent / 2, multiply);
  return exponent % 2 == 0 ? even : multiply(even, base);
}

}  // namespace wavebound::symbolic
