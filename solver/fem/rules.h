#pragma once

#include <vector>

#include "solver/mesh/mesh.h"

namespace wavebound {

/// Legendre's polynomial on [0, 1], with the value 1 at 1. Its square has the integral 1/(2·degree + 1).
double legendre(int degree, double x);

/// A quadrature rule on [0, 1].
struct LineRule {
  std::vector<double> points;
  std::vector<double> weights;

  int size() const { return static_cast<int>(points.size()); }
};

/// Gauss–Legendre: exact to degree 2·count − 1, and symmetric about ½.
LineRule gaussRule(int count);

/// A rule with positive weights on the triangle (0,0), (1,0), (0,1) or on the unit square.
struct CellRule {
  int degree = 0;
  std::vector<Point> points;
  std::vector<double> weights;

  int size() const { return static_cast<int>(points.size()); }
};

/// Exact to `degree`; on the square, in each variable.
CellRule cellRule(CellType type, int degree);

}  // namespace wavebound
