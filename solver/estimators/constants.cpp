#include "solver/estimators/constants.h"

#include <numbers>

namespace wavebound {

double Constants::cReg() const { return (1 + maxGradientA * std::sqrt(cOmega) / alpha) / alpha; }

double poincareConstant(const Box& box, double area) {
  using std::numbers::pi;
  constexpr double firstZeroOfJ0 = 2.404825557695773;
  const double ofBox = 1 / (pi * pi * (std::pow(box.width(), -2) + std::pow(box.height(), -2)));
  return std::min(ofBox, area / (pi * firstZeroOfJ0 * firstZeroOfJ0));
}

InterpolationConstants interpolationConstants(const Triangle& triangle) {
  const auto squaredSide = [&](int from, int to) {
    return dot(triangle[to] - triangle[from], triangle[to] - triangle[from]);
  };
  // Sides are taken relative to the first, so that no power overflows or underflows.
  const double unit = squaredSide(0, 1);
  const double b = squaredSide(1, 2) / unit;
  const double c = squaredSide(2, 0) / unit;
  const double area = cross(triangle[1] - triangle[0], triangle[2] - triangle[0]) / (2 * unit);
  const double s2 = area * area;
  return {unit * std::sqrt((b + b * c + c) / 83 - (b * c / (1 + b + c) + s2) / 24),
          std::sqrt(unit * (b * c / (16 * s2) - (1 + b + c) / 30 - s2 / 5 * (1 + 1 / b + 1 / c)))};
}

}  // namespace wavebound
