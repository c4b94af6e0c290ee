#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

namespace wavebound {

struct Point {
  double x = 0;
  double y = 0;

  bool operator==(const Point&) const = default;
};

inline Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
inline Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
inline Point operator*(double factor, Point a) { return {factor * a.x, factor * a.y}; }
inline double dot(Point a, Point b) { return a.x * b.x + a.y * b.y; }
inline double cross(Point a, Point b) { return a.x * b.y - a.y * b.x; }
inline double length(Point a) { return std::sqrt(dot(a, a)); }
inline Point midpoint(Point a, Point b) { return 0.5 * (a + b); }

inline double distanceToSegment(Point p, Point a, Point b) {
  const double squaredLength = dot(b - a, b - a);
  const double along = squaredLength > 0 ? std::clamp(dot(p - a, b - a) / squaredLength, 0.0, 1.0) : 0.0;
  return length(p - a - along * (b - a));
}

/// An axis-parallel box, empty until it includes a point.
struct Box {
  Point low{std::numeric_limits<double>::infinity(), std::numeric_limits<double>::infinity()};
  Point high{-std::numeric_limits<double>::infinity(), -std::numeric_limits<double>::infinity()};

  void include(Point p) {
    low = {std::min(low.x, p.x), std::min(low.y, p.y)};
    high = {std::max(high.x, p.x), std::max(high.y, p.y)};
  }
  bool empty() const { return low.x > high.x; }
  double width() const { return high.x - low.x; }
  double height() const { return high.y - low.y; }
  double diagonal() const { return length(high - low); }
  bool operator==(const Box&) const = default;
};

}  // namespace wavebound
