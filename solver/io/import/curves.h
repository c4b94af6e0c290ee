#pragma once

#include <array>
#include <functional>
#include <optional>
#include <vector>

#include "solver/geometry/shape.h"

namespace wavebound::importing {

/// p ↦ origin + p.x · xAxis + p.y · yAxis.
struct Transform {
  Point xAxis{1, 0};
  Point yAxis{0, 1};
  Point origin;

  static Transform shift(Point by) { return {{1, 0}, {0, 1}, by}; }
  static Transform scale(double x, double y) { return {{x, 0}, {0, y}, {}}; }
  static Transform turn(double degrees);

  Point direction(Point p) const { return p.x * xAxis + p.y * yAxis; }
  Point operator()(Point p) const { return origin + direction(p); }
  /// First `inner`, then this one.
  Transform operator*(const Transform& inner) const {
    return {direction(inner.xAxis), direction(inner.yAxis), (*this)(inner.origin)};
  }
};

/// A smooth curve, for parameters from 0 to 1.
using Curve = std::function<Point(double)>;

/// The image of the unit circle's arc from the angle `start` through `sweep`.
Curve arc(const Transform& circle, double start, double sweep);
/// A Bézier curve from `a` to `d`.
Curve cubic(Point a, Point b, Point c, Point d);

/// A chain of lines and curves. Curves stay exact until the size of the whole drawing is known.
class Path {
 public:
  /// Points and curves are given in coordinates that `placement` takes to the drawing's.
  Path(const Transform& placement, Point start) : placement_(placement) { lineTo(start); }
  /// The image of the unit circle.
  static Path ellipse(const Transform& circle);

  void lineTo(Point end) { pieces_.push_back({end, {}}); }
  void curveTo(Point end, Curve curve) { pieces_.push_back({end, std::move(curve)}); }
  void close() { lineTo(pieces_.front().end); }

  std::array<Point, 2> ends() const {
    return {placement_(pieces_.front().end), placement_(pieces_.back().end)};
  }
  std::size_t size() const { return pieces_.size(); }
  /// Each curve is sampled in so many parts.
  void includeIn(Box& box, int parts = 4) const;
  /// Cuts curves into chords that stray by about 10⁻⁴ of `drawingSize` at most. Throws InputError if a
  /// coordinate is out of range, or if the vertices pass the limit with the `earlier` ones.
  std::vector<Point> vertices(double drawingSize, std::size_t earlier) const;
  /// The circle or axis-parallel ellipse that this path is, if it was made as one.
  std::optional<Shape> roundShape() const;

 private:
  struct Piece {
    Point end;
    Curve curve;  ///< empty for a line
  };

  Transform placement_;
  std::vector<Piece> pieces_;
  bool isEllipse_ = false;
};

}  // namespace wavebound::importing
