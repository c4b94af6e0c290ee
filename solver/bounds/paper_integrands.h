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
  template <class T>
  struct Operands {
    T acceleration;  ///< ∂²Uⁿ
    T rLessMean;     ///< rⁿ − f̄ⁿ
    T dr, drBefore;  ///< ∂rⁿ and ∂rⁿ⁻¹
    T dg, dgBefore;  ///< ∂gⁿ and ∂gⁿ⁻¹, where g = r + f̄ − f
  };
  template <class T>
  struct Sums {
    T gamma;
    T residualAtNode;
  };

  double k;

  template <class T>
  auto operator()(const Operands<T>& now, Sums<T>& sums) const {
    return std::tuple(evolution(k, now.dg, now.dgBefore, sums.gamma),
                      residual(k, now.acceleration, now.rLessMean, now.dr, now.drBefore, sums.residualAtNode),
                      times(1, now.acceleration));
  }
};

}  // namespace paper

}  // namespace wavebound
