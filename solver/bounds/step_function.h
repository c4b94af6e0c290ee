#pragma once

#include <array>
#include <cstddef>
#include <stdexcept>
#include <utility>

namespace wavebound {

/// A polynomial of degree 4 at most in x = (t − tⁿ⁻¹)/k.
struct Polynomial {
  static constexpr int terms = 5;
  std::array<double, terms> coefficients{};

  constexpr Polynomial(double constant = 0, double slope = 0) : coefficients{constant, slope} {}

  constexpr double operator()(double x) const {
    double value = 0;
    for (int i = terms - 1; i >= 0; --i) value = value * x + coefficients[i];
    return value;
  }
  constexpr int degree() const {
    int highest = terms - 1;
    while (highest > 0 && coefficients[highest] == 0) --highest;
    return highest;
  }

  friend constexpr Polynomial operator+(Polynomial a, const Polynomial& b) {
    for (int i = 0; i < terms; ++i) a.coefficients[i] += b.coefficients[i];
    return a;
  }
  friend constexpr Polynomial operator*(double factor, Polynomial a) {
    for (double& coefficient : a.coefficients) coefficient *= factor;
    return a;
  }
  /// A constant expression of too high a degree does not compile.
  friend constexpr Polynomial operator*(const Polynomial& a, const Polynomial& b) {
    if (a.degree() + b.degree() >= terms) throw std::logic_error("A polynomial's degree is too high.");
    Polynomial product;
    for (int i = 0; i < terms; ++i) {
      for (int j = 0; i + j < terms; ++j)
        product.coefficients[i + j] += a.coefficients[i] * b.coefficients[j];
    }
    return product;
  }
  friend constexpr Polynomial operator-(const Polynomial& a, const Polynomial& b) { return a + -1 * b; }
  friend constexpr Polynomial operator/(const Polynomial& a, double divisor) { return (1 / divisor) * a; }
};

/// A function of space and of the time within a step: Σ weightᵢ(x)·partᵢ. T is the value of a function of
/// space.
template <class T, std::size_t N>
struct StepFunction {
  static constexpr std::size_t size = N;
  std::array<Polynomial, N> weights;
  std::array<T, N> parts;

  T at(double x) const {
    T value{};
    for (std::size_t i = 0; i < N; ++i) value += weights[i](x) * parts[i];
    return value;
  }
};

/// weight(x)·part
template <class T>
StepFunction<T, 1> times(const Polynomial& weight, const T& part) {
  return {{weight}, {part}};
}

template <class T, std::size_t N>
StepFunction<T, N + 1> operator+(const StepFunction<T, N>& a, const StepFunction<T, 1>& b) {
  return [&]<std::size_t... I>(std::index_sequence<I...>) {
    return StepFunction<T, N + 1>{{a.weights[I]..., b.weights[0]}, {a.parts[I]..., b.parts[0]}};
  }
  (std::make_index_sequence<N>());
}

}  // namespace wavebound
