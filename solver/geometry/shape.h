#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "solver/geometry/point.h"

namespace wavebound {

struct Rectangle {
  Point low;
  Point high;
  bool operator==(const Rectangle&) const = default;
};

struct Circle {
  Point centre;
  double radius = 0;
  bool operator==(const Circle&) const = default;
};

struct Ellipse {
  Point centre;
  double radiusX = 0;
  double radiusY = 0;
  bool operator==(const Ellipse&) const = default;
};

struct Polygon {
  std::vector<Point> vertices;
  bool operator==(const Polygon&) const = default;
};

enum class Operation { add, subtract, intersect };

/// One step in building a domain. Shapes apply in order.
struct Shape {
  std::variant<Rectangle, Circle, Ellipse, Polygon> form;
  Operation operation = Operation::add;
  bool operator==(const Shape&) const = default;
};

Box boundingBox(const Shape& shape);

/// The shape's boundary as a closed loop. Curves are cut into chords of at most `chord`.
std::vector<Point> outline(const Shape& shape, double chord);

/// Where a closed loop crosses itself, up to the first hundred places. Touching is not crossing.
std::vector<Point> selfCrossings(const std::vector<Point>& loop);

}  // namespace wavebound
