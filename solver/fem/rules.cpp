#include "solver/fem/rules.h"

#include <array>
#include <cmath>
#include <numbers>
#include <utility>

namespace wavebound {
namespace {

/// Points that the symmetries of the triangle permute: barycentric (a, b, 1 − a − b), with weights that sum
/// to 1.
struct Orbit {
  double weight;
  double a;
  double b;
};

/// The symmetric rules of D. A. Dunavant (1985), for the degrees that the time loop uses most.
std::vector<Orbit> symmetricOrbits(int degree) {
  if (degree <= 2) return {{1.0 / 3, 1.0 / 6, 1.0 / 6}};
  if (degree <= 4) {
    return {{0.22338158967801147, 0.44594849091596489, 0.44594849091596489},
            {0.10995174365532187, 0.09157621350977074, 0.09157621350977074}};
  }
  if (degree <= 6) {
    return {{0.11678627572637937, 0.24928674517091042, 0.24928674517091042},
            {0.05084490637020682, 0.06308901449150223, 0.06308901449150223},
            {0.08285107561837358, 0.05314504984481695, 0.31035245103378440}};
  }
  return {{0.14431560767778717, 1.0 / 3, 1.0 / 3},
          {0.09509163426728462, 0.45929258829272316, 0.45929258829272316},
          {0.10321737053471825, 0.17056930775176021, 0.17056930775176021},
          {0.03245849762319808, 0.05054722831703098, 0.05054722831703098},
          {0.02723031417443499, 0.00839477740995761, 0.26311282963463811}};
}

CellRule symmetricRule(int degree) {
  CellRule rule{.degree = degree};
  for (const auto& [weight, a, b] : symmetricOrbits(degree)) {
    const double c = 1 - a - b;
    const std::array<Point, 6> images{{{a, b}, {b, c}, {c, a}, {b, a}, {c, b}, {a, c}}};
    const int distinct = a != b ? 6 : a != 1.0 / 3 ? 3 : 1;
    rule.points.insert(rule.points.end(), images.begin(), images.begin() + distinct);
    rule.weights.insert(rule.weights.end(), distinct, weight / 2);
  }
  return rule;
}

}  // namespace

double legendre(int degree, double x) {
  double value = 1;
  double below = 0;
  for (int m = 0; m < degree; ++m)
    below = std::exchange(value, ((2 * m + 1) * (2 * x - 1) * value - m * below) / (m + 1));
  return value;
}

LineRule gaussRule(int count) {
  LineRule rule;
  for (int i = 0; i < count; ++i) {
    // Newton's method on the Legendre polynomial, from the asymptotic position of its root.
    double x = -std::cos(std::numbers::pi * (i + 0.75) / (count + 0.5));
    double slope = 1;
    for (int iteration = 0; iteration < 8; ++iteration) {
      double value = x;
      double below = 1;
      for (int n = 2; n <= count; ++n) {
        below = std::exchange(value, ((2 * n - 1) * x * value - (n - 1) * below) / n);
      }
      slope = count * (x * value - below) / (x * x - 1);
      x -= value / slope;
    }
    rule.points.push_back((1 + x) / 2);
    rule.weights.push_back(1 / ((1 - x * x) * slope * slope));
  }
  return rule;
}

CellRule cellRule(CellType type, int degree) {
  const bool triangle = type == CellType::triangle;
  if (triangle && degree <= 8) return symmetricRule(degree);
  // The square collapses onto the triangle with the Jacobian 1 − η, which costs one degree.
  const LineRule line = gaussRule((degree + (triangle ? 3 : 2)) / 2);
  CellRule rule{.degree = degree};
  for (int j = 0; j < line.size(); ++j) {
    const double width = triangle ? 1 - line.points[j] : 1;
    for (int i = 0; i < line.size(); ++i) {
      rule.points.push_back({width * line.points[i], line.points[j]});
      rule.weights.push_back(width * line.weights[i] * line.weights[j]);
    }
  }
  return rule;
}

}  // namespace wavebound
