#pragma once

#include <optional>

#include "solver/fem/quadrature.h"

namespace wavebound {

/// The coefficient a and its gradient at the quadrature points of a mesh.
class Coefficient {
 public:
  /// Throws InputError unless a is positive and finite there and at the vertices.
  Coefficient(const Formula& a, const Quadrature& quadrature);

  const Formula& formula() const { return formula_; }
  bool constant() const { return values_.empty(); }
  double at(int cell, int q) const { return constant() ? least_ : values_(cell, q); }
  Point gradient(int cell, int q) const { return constant() ? Point{} : Point{dx_(cell, q), dy_(cell, q)}; }

  /// Over the vertices and the quadrature points.
  double least() const { return least_; }
  double steepest() const { return steepest_; }

 private:
  void include(double value, Point gradient);

  Formula formula_;
  Samples values_, dx_, dy_;
  double least_;
  double steepest_ = 0;
};

/// Throws the InputError for an a that is not positive and finite at this point.
[[noreturn]] void refuseCoefficient(const Formula& a, Point where);

}  // namespace wavebound
