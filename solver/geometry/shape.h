#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "solver/geometry/point.h"

namespace wavebound {

namespace limits {
/// The vertices of all outlines of a domain together, with curves cut into chords.
constexpr int outlineVertices = 500'000;
}  // namespace limits

/// No chord of a curve turns by more than this share of a full turn, however coarse the mesh.
constexpr int chordsPerTurn = 48;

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

inline bool isCurved(const Shape& shape) {
  return std::holds_alternative<Circle>(shape.form) || std::holds_alternative<Ellipse>(shape.form);
}

Box boundingBox(const Shape& shape);

/// The shape's boundary as a closed loop. Curves are cut into chords of at most `chord`, and at most 65,536.
std::vector<Point> outline(const Shape& shape, double chord);

/// Where a closed loop crosses itself, up to the first hundred places. Touching is not crossing.
std::vector<Point> selfCrossings(const std::vector<Point>& loop);

}  // namespace wavebound
