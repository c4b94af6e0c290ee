#include "solver/fem/orthonormal.h"

#include <cmath>

namespace wavebound {

CellRule meanRule(Axis axis, int degree) {
  if (axis == Axis::space) {
    CellRule rule = cellRule(CellType::triangle, degree);
    for (double& weight : rule.weights) weight *= 2;
    return rule;
  }
  const LineRule line = gaussRule(degree / 2 + 1);
  CellRule rule{degree, {}, line.weights};
  for (const double x : line.points) rule.points.push_back({x, 0});
  return rule;
}

// Dubiner's: (1 − y)ⁱ Lᵢ((2x + y − 1)/(1 − y))·Pⱼ⁽²ⁱ⁺¹˒⁰⁾(2y − 1). With y = 0 and j = 0 they are Legendre's.
OrthonormalBasis::OrthonormalBasis(Axis axis, int degree, std::span<const Point> points)
    : size_(sizeFor(axis, degree)), points_(points.size()), values_(size_ * points_) {
  std::vector<double> legendre(points_, 1), legendreBefore(points_), jacobi, jacobiBefore;
  for (int i = 0; i <= degree; ++i) {
    jacobi = legendre;
    jacobiBefore.assign(points_, 0);
    const double a = 2 * i + 1;
    for (int j = 0; j <= (axis == Axis::time ? 0 : degree - i); ++j) {
      const int index = axis == Axis::time ? i : sizeFor(axis, i + j - 1) + i;
      const double norm = std::sqrt(axis == Axis::time ? a : a * (i + j + 1));
      const double s = 2 * j + a;
      const double scale = 1 / (2 * (j + 1) * (j + 1 + a) * s);
      const double slope = scale * (s + 1) * (s + 2) * s;
      const double offset = scale * (s + 1) * a * a;
      const double back = scale * 2 * (j + a) * j * (s + 2);
      for (std::size_t q = 0; q < points_; ++q) {
        values_[index * points_ + q] = norm * jacobi[q];
        jacobiBefore[q] = (slope * (2 * points[q].y - 1) + offset) * jacobi[q] - back * jacobiBefore[q];
      }
      jacobi.swap(jacobiBefore);
    }
    for (std::size_t q = 0; q < points_; ++q) {
      const auto [x, y] = points[q];
      legendreBefore[q] =
          (a * (2 * x + y - 1) * legendre[q] - i * (1 - y) * (1 - y) * legendreBefore[q]) / (i + 1);
    }
    legendre.swap(legendreBefore);
  }
}

std::vector<double> OrthonormalBasis::project(std::span<const double> weights, const double* values) const {
  std::vector<double> coefficients(size_);
  for (std::size_t q = 0; q < points_; ++q) {
    const double weighted = weights[q] * values[q];
    for (int i = 0; i < size_; ++i) coefficients[i] += weighted * values_[i * points_ + q];
  }
  return coefficients;
}

void OrthonormalBasis::subtract(std::span<const double> coefficients, double* values) const {
  for (int i = 0; i < size_; ++i) {
    const double coefficient = coefficients[i];
    const double* const basis = &values_[i * points_];
    for (std::size_t q = 0; q < points_; ++q) values[q] -= coefficient * basis[q];
  }
}

}  // namespace wavebound
