#pragma once

#include <span>
#include <vector>

#include "solver/fem/rules.h"

namespace wavebound {

/// Quadrature works along the two: on the reference triangle, and on a step, which is [0, 1] along x.
enum class Axis { space, time };

/// Points with weights that add up to 1, exact to this degree. They are the solver's own.
CellRule meanRule(Axis axis, int degree);

/// The polynomials of mean square 1 that are orthogonal to each other, by rising degree, at some points.
class OrthonormalBasis {
 public:
  OrthonormalBasis(Axis axis, int degree, std::span<const Point> points);

  static int sizeFor(Axis axis, int degree) {
    return axis == Axis::time ? degree + 1 : (degree + 1) * (degree + 2) / 2;
  }
  int size() const { return size_; }

  /// The coefficients of Π g, the polynomial that the rule with these weights takes g for.
  std::vector<double> project(std::span<const double> weights, const double* values) const;
  /// Takes that polynomial away from values at the points.
  void subtract(std::span<const double> coefficients, double* values) const;

 private:
  int size_;
  std::size_t points_;
  std::vector<double> values_;  ///< polynomial after polynomial
};

}  // namespace wavebound
