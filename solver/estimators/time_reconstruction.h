#pragma once

#include <array>
#include <functional>

/// The functions of x = (t − tⁿ⁻¹)/k that the time terms are made of. Between the nodes a sequence is
///   X(t) = xXⁿ + (1 − x)Xⁿ⁻¹ − k²x(1 − x)²∂²Xⁿ.
namespace wavebound {

/// X_t = w₀∂Xⁿ + w₁∂Xⁿ⁻¹
constexpr std::array<double, 2> velocityWeights(double x) {
  const double q = (1 - x) * (1 - 3 * x);
  return {1 - q, q};
}

/// G = w₀k²∂gⁿ + w₁k³∂²gⁿ + w₂γₙ
constexpr std::array<double, 3> evolutionWeights(double x) {
  const double y = 1 - x;
  return {y * y / 2, y * y * y * (1.0 / 3 - y / 4), -1};
}

/// R = R(tⁿ⁻¹) + w₀k∂²Uⁿ + w₁k(rⁿ − f̄ⁿ) + w₂k²∂rⁿ + w₃k³∂²rⁿ
constexpr std::array<double, 4> residualWeights(double x) {
  return {velocityWeights(x)[0], x, x * (x / 2 - 1), x * x * (x * (2.0 / 3 - x / 4) - 0.5)};
}

/// The mean over [0, 1] of a function that may have kinks, as the norm of a field that passes near zero has.
double meanOverStep(const std::function<double(double)>& function);

/// The inner products of N fields, row by row from the diagonal on.
template <std::size_t N>
using Gram = std::array<double, N*(N + 1) / 2>;

/// The factors that make a Gram matrix into ‖Σ weightᵢ·fieldᵢ‖².
template <std::size_t N>
constexpr Gram<N> gramFactors(const std::array<double, N>& weights) {
  Gram<N> factors{};
  for (std::size_t i = 0, at = 0; i < N; ++i) {
    for (std::size_t j = i; j < N; ++j) factors[at++] = (i == j ? 1 : 2) * weights[i] * weights[j];
  }
  return factors;
}

template <std::size_t N>
double squaredNormOf(const std::array<double, N>& weights, const Gram<N>& gram) {
  const Gram<N> factors = gramFactors(weights);
  double total = 0;
  for (std::size_t i = 0; i < gram.size(); ++i) total += factors[i] * gram[i];
  return total < 0 ? 0 : total;
}

}  // namespace wavebound
