#include "ui/editor/shape_edits.h"

#include "solver/base/errors.h"
#include "solver/geometry/loops.h"
#include "solver/geometry/region.h"
#include "ui/base/number_text.h"

namespace wavebound {
namespace {

constexpr double coarsestChord = std::numeric_limits<double>::infinity();

/// Clears the rounding noise from coordinates in a box, so that 0.1 + 0.2 is shown and saved as 0.3.
class Tidy {
 public:
  explicit Tidy(const Box& box) {
    const double size = std::max({length(box.low), length(box.high), 1e-200});
    unit_ = std::pow(10.0, std::floor(std::log10(size)) - 13);
  }
  double operator()(double value) const { return nearestMultiple(value, unit_); }
  Point operator()(Point point) const { return {(*this)(point.x), (*this)(point.y)}; }

 private:
  double unit_;
};

/// The vertices of a stroke that keep it within `tolerance` (Douglas and Peucker).
std::vector<Point> simplified(const std::vector<Point>& stroke, double tolerance) {
  if (stroke.size() < 3) return stroke;
  std::vector<Point> kept{stroke.front()};
  std::vector<std::size_t> ends{stroke.size() - 1};
  for (std::size_t start = 0; !ends.empty();) {
    std::size_t farthest = start;
    double distance = tolerance;
    for (std::size_t at = start + 1; at < ends.back(); ++at) {
      const double own = distanceToSegment(stroke[at], stroke[start], stroke[ends.back()]);
      if (own > distance) farthest = at;
      distance = std::max(distance, own);
    }
    if (farthest != start) {
      ends.push_back(farthest);
    } else {
      start = ends.back();
      ends.pop_back();
      kept.push_back(stroke[start]);
    }
  }
  return kept;
}

}  // namespace

Shape moved(const Shape& shape, Point offset) {
  const Box box = boundingBox(shape);
  return offset == Point{} ? shape : fitted(shape, {box.low + offset, box.high + offset});
}

Shape fitted(const Shape& shape, const Box& box) {
  const Tidy tidy(box);
  Shape result = shape;
  if (auto* polygon = std::get_if<Polygon>(&result.form)) {
    const Box old = boundingBox(shape);
    const double stretchX = old.width() > 0 ? box.width() / old.width() : 1;
    const double stretchY = old.height() > 0 ? box.height() / old.height() : 1;
    for (Point& vertex : polygon->vertices) {
      vertex = tidy(box.low + Point{stretchX * (vertex.x - old.low.x), stretchY * (vertex.y - old.low.y)});
    }
  } else if (std::holds_alternative<Rectangle>(shape.form)) {
    result.form = Rectangle{tidy(box.low), tidy(box.high)};
  } else {
    const Point centre = tidy(midpoint(box.low, box.high));
    const Point radii = tidy(0.5 * (box.high - box.low));
    result.form = Ellipse{centre, radii.x, radii.y};
    if (std::holds_alternative<Circle>(shape.form) &&
        std::abs(radii.x - radii.y) <= coincidenceTolerance(box)) {
      result.form = Circle{centre, radii.x};
    }
  }
  return result;
}

Shape asPolygon(const Shape& shape) {
  if (std::holds_alternative<Polygon>(shape.form)) return shape;
  const Tidy tidy(boundingBox(shape));
  Loop loop = outline(shape, coarsestChord);
  for (Point& vertex : loop) vertex = tidy(vertex);
  return {Polygon{loop}, shape.operation};
}

std::vector<Point> closedStroke(const std::vector<Point>& stroke, double tolerance) {
  Loop loop = simplified(stroke, tolerance);
  if (selfCrossings(loop).empty()) return loop;
  // Trim the least that mends it. A figure of eight keeps its crossing, to be marked.
  const std::ptrdiff_t most = std::ssize(stroke) / 6;
  for (std::ptrdiff_t trim = 1; trim <= most; trim += 1 + most / 40) {
    for (const std::ptrdiff_t fromStart : {std::ptrdiff_t{0}, trim}) {
      Loop trimmed = simplified({stroke.begin() + fromStart, stroke.end() - trim}, tolerance);
      if (selfCrossings(trimmed).empty()) return trimmed;
    }
  }
  return loop;
}

std::vector<Shape> outlineShapes(const Mesh& mesh) {
  const std::vector<int> opposite = oppositeSides(mesh);
  std::vector<bool> visited(opposite.size());
  const double tolerance = coincidenceTolerance(boundingBox(mesh));
  std::vector<std::pair<double, Loop>> loops;
  for (int first = 0; first < std::ssize(opposite); ++first) {
    if (opposite[first] >= 0 || visited[first]) continue;
    Loop loop;
    for (int side = first; !visited[side]; side = nextBoundarySide(mesh, opposite, side)) {
      visited[side] = true;
      loop.push_back(mesh.vertices[mesh.corners[side]]);
    }
    // Start from a true corner, since the start is always kept.
    const auto lowerLeft = [](Point a, Point b) { return std::pair(a.x, a.y) < std::pair(b.x, b.y); };
    std::rotate(loop.begin(), std::min_element(loop.begin(), loop.end(), lowerLeft), loop.end());
    loop.push_back(loop.front());
    loop = simplified(loop, tolerance);
    loop.pop_back();
    loops.emplace_back(signedArea(loop), loop);
  }
  // A loop comes after every loop that encloses it.
  std::sort(loops.begin(), loops.end(),
            [](const auto& a, const auto& b) { return std::abs(a.first) > std::abs(b.first); });
  std::vector<Shape> shapes;
  shapes.reserve(loops.size());
  for (const auto& [area, loop] : loops)
    shapes.push_back({Polygon{loop}, area > 0 ? Operation::add : Operation::subtract});
  return shapes;
}

int shapeAt(const std::vector<Shape>& shapes, Point point, double reach) {
  int best = -1;
  std::pair<bool, double> bestRank;
  for (int index = 0; index < std::ssize(shapes); ++index) {
    const Box box = boundingBox(shapes[index]);
    if (point.x < box.low.x - reach || point.x > box.high.x + reach || point.y < box.low.y - reach ||
        point.y > box.high.y + reach)
      continue;
    const Loop loop = outline(shapes[index], coarsestChord);
    bool onOutline = false;
    for (const Segment& edge : segmentsOf({loop}))
      onOutline |= distanceToSegment(point, edge.from, edge.to) <= reach;
    if (!onOutline && windingNumber(loop, point) == 0) continue;
    const std::pair rank(onOutline, -box.width() * box.height());
    if (best >= 0 && rank < bestRank) continue;
    best = index;
    bestRank = rank;
  }
  return best;
}

bool liesWithin(const Shape& shape, const std::vector<Shape>& shapes) {
  try {
    std::vector<Shape> both = shapes;
    both.push_back({shape.form, Operation::add});
    return area(combine(both, coarsestChord)) <= area(combine(shapes, coarsestChord)) * (1 + 1e-9);
  } catch (const InputError&) {
    return false;  // the preview shows the fault
  }
}

std::vector<ReadyMade> readyMadeDomains() {
  constexpr Operation cut = Operation::subtract;
  const Shape square{Rectangle{{0, 0}, {1, 1}}};
  const Shape disc{Circle{{0, 0}, 1}};
  return {{"Square", {square}},
          {"Disc", {disc}},
          {"L-shape", {{Polygon{{{-1, -1}, {0, -1}, {0, 0}, {1, 0}, {1, 1}, {-1, 1}}}}}},
          {"Annulus", {disc, {Circle{{0, 0}, 0.3}, cut}}},
          {"Stadium", {square, {Circle{{0, 0.5}, 0.5}}, {Circle{{1, 0.5}, 0.5}}}},
          {"Double slit",
           {{Rectangle{{0, 0}, {1.6, 1}}},
            {Rectangle{{0.7, 0}, {0.74, 0.34}}, cut},
            {Rectangle{{0.7, 0.42}, {0.74, 0.58}}, cut},
            {Rectangle{{0.7, 0.66}, {0.74, 1}}, cut}}}};
}

}  // namespace wavebound
