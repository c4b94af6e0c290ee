#pragma once

#include <tuple>

#include "solver/bounds/step_function.h"

namespace wavebound {

/// The functions of time that the paper's terms integrate. Between the nodes a sequence is
///   X(t) = xXⁿ + (1 − x)Xⁿ⁻¹ − k²x(1 − x)²∂²Xⁿ,   x = (t − tⁿ⁻¹)/k.
namespace paper {

constexpr Polynomial x(0, 1);
constexpr Polynomial y = 1 - x;
constexpr Polynomial q = y * (1 - 3 * x);

/// X_t = (1 − q)∂Xⁿ + q∂Xⁿ⁻¹
template <class T>
auto velocity(const T& rate, const T& rateBefore) {
  return times(1 - q, rate) + times(q, rateBefore);
}

/// G = (y²/2) k²∂gⁿ + (y³/3 − y⁴/4) k³∂²gⁿ − γₙ,   γₙ = γₙ₋₁ + k²∂gⁿ/2 + k³∂²gⁿ/12,   y = 1 − x
template <class T>
auto evolution(double k, const T& dg, const T& dgBefore, T& gamma) {
  constexpr Polynomial ofRate = y * y / 2;
  constexpr Polynomial ofBend = y * y * y / 3 - y * y * y * y / 4;
  const T rate = k * k * dg;
  const T bend = k * k * (dg - dgBefore);
  gamma += 0.5 * rate + (1.0 / 12) * bend;
  return times(ofRate, rate) + times(ofBend, bend) + times(-1, gamma);
}

/// R = U_t − V⁰ + ∫₀ᵗ (r − f̄) ds
///   = R(tⁿ⁻¹) + (1 − q) k∂²Uⁿ + x k(rⁿ − f̄ⁿ) + (x²/2 − x) k²∂rⁿ − (x²/2 − 2x³/3 + x⁴/4) k³∂²rⁿ
template <class T>
auto residual(double k, const T& acceleration, const T& rLessMean, const T& dr, const T& drBefore,
              T& atNode) {
  constexpr Polynomial ofAcceleration = 1 - q;
  constexpr Polynomial ofRate = x * x / 2 - x;
  constexpr Polynomial ofBend = x * x * (2 * x / 3 - x * x / 4 - 0.5);
  const auto result = times(1, atNode) + times(ofAcceleration, k * acceleration) + times(x, k * rLessMean) +
                      times(ofRate, k * k * dr) + times(ofBend, k * k * (dr - drBefore));
  atNode = result.at(1);
  return result;
}

/// G, R and ∂²U, for TimeNorms.
struct Integrands {
  static constexpr std::size_t operands = 6;
  static constexpr std::size_t sums = 2;
  double k;

  template <class T>
  auto operator()(const std::array<T, operands>& values, std::array<T, sums>& carried) const {
    const auto& [acceleration, rLessMean, dr, drBefore, dg, dgBefore] = values;
    auto& [gamma, residualAtNode] = carried;
    return std::tuple(evolution(k, dg, dgBefore, gamma),
                      residual(k, acceleration, rLessMean, dr, drBefore, residualAtNode),
                      times(1, acceleration));
  }
};

}  // namespace paper

}  // namespace wavebound
