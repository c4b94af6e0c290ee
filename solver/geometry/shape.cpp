#include "solver/geometry/shape.h"

#include <numbers>

#include "solver/geometry/box_tree.h"
#include "solver/geometry/loops.h"

namespace wavebound {
namespace {

constexpr double quarterTurn = std::numbers::pi / 2;
constexpr double largestTurn = 4 * quarterTurn / chordsPerTurn;

int chordsInQuarter(double wanted) {
  constexpr int fewest = chordsPerTurn / 4;
  return wanted > fewest ? static_cast<int>(std::ceil(std::min(wanted - 1e-9, 16384.0))) : fewest;
}

/// The parameters, from 0 to just short of π/2, that cut a quarter of an ellipse into chords.
std::vector<double> quarterParameters(double radiusX, double radiusY, double chord) {
  // need[i]: how many chords the first i samples call for, by length or by turning. The bound on the
  // parameter keeps a flat ellipse from losing more of its area than a circle does.
  const int samples = radiusX == radiusY ? 1 : 1024;
  const double step = quarterTurn / samples;
  std::vector<double> need{0};
  double heading = 0;
  for (int sample = 1; sample <= samples; ++sample) {
    const Point tangent{radiusY * std::cos(sample * step), radiusX * std::sin(sample * step)};
    const double next = std::atan2(tangent.y, tangent.x);
    const double margin = samples == 1 ? 1 : 1.01;
    need.push_back(need.back() + std::max(margin * length(tangent) * step / chord,
                                          std::max(next - heading, step) / largestTurn));
    heading = next;
  }
  const int chords = chordsInQuarter(need.back());
  std::vector<double> parameters;
  int sample = 0;
  for (int at = 0; at < chords; ++at) {
    const double wanted = need.back() * at / chords;
    while (sample + 1 < samples && need[sample + 1] <= wanted) ++sample;
    const double share = (wanted - need[sample]) / (need[sample + 1] - need[sample]);
    parameters.push_back(std::isfinite(share) ? (sample + share) * step : quarterTurn * at / chords);
  }
  return parameters;
}

/// Symmetric about both axes, with a vertex at each end of them.
Loop ellipseOutline(Point centre, double radiusX, double radiusY, double chord) {
  Loop loop;
  for (const double parameter : quarterParameters(radiusX, radiusY, chord)) {
    loop.push_back({radiusX * std::cos(parameter), radiusY * std::sin(parameter)});
  }
  loop.push_back({0, radiusY});
  for (auto at = std::ssize(loop) - 2; at >= 0; --at) loop.push_back({-loop[at].x, loop[at].y});
  for (auto at = std::ssize(loop) - 2; at > 0; --at) loop.push_back({loop[at].x, -loop[at].y});
  for (Point& point : loop) point = centre + point;
  return loop;
}

/// The directions in which a loop leaves a point, backwards and forwards.
struct Passage {
  Point back;
  Point ahead;
};

/// +1 if the direction leaves to the left of the passage, −1 to its right, 0 along it.
int sideOf(const Passage& passage, Point direction) {
  const auto turnTo = [&](Point other) {
    const double angle = std::atan2(cross(passage.ahead, other), dot(passage.ahead, other));
    return angle < 0 ? angle + 4 * quarterTurn : angle;
  };
  constexpr double slack = 1e-9;
  const double turn = turnTo(direction);
  const double back = turnTo(passage.back);
  if (turn < slack || turn > 4 * quarterTurn - slack || std::abs(turn - back) < slack) return 0;
  return turn < back ? 1 : -1;
}

}  // namespace

Box boundingBox(const Shape& shape) {
  if (const auto* polygon = std::get_if<Polygon>(&shape.form)) return boundingBox(polygon->vertices);
  if (const auto* rectangle = std::get_if<Rectangle>(&shape.form))
    return boxAround(rectangle->low, rectangle->high);
  if (const auto* circle = std::get_if<Circle>(&shape.form)) {
    return boxAround(circle->centre, circle->centre, std::abs(circle->radius));
  }
  const auto& ellipse = std::get<Ellipse>(shape.form);
  const Point radii{ellipse.radiusX, ellipse.radiusY};
  return boxAround(ellipse.centre - radii, ellipse.centre + radii);
}

std::vector<Point> outline(const Shape& shape, double chord) {
  if (const auto* polygon = std::get_if<Polygon>(&shape.form)) return polygon->vertices;
  if (const auto* circle = std::get_if<Circle>(&shape.form)) {
    return ellipseOutline(circle->centre, std::abs(circle->radius), std::abs(circle->radius), chord);
  }
  if (const auto* ellipse = std::get_if<Ellipse>(&shape.form)) {
    return ellipseOutline(ellipse->centre, std::abs(ellipse->radiusX), std::abs(ellipse->radiusY), chord);
  }
  const Box box = boundingBox(shape);
  return {box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}};
}

std::vector<Point> selfCrossings(const std::vector<Point>& loop) {
  constexpr std::size_t mostCrossings = 100;
  if (loop.size() < 4) return {};
  const double tolerance = coincidenceTolerance(boundingBox(loop));
  const auto same = [tolerance](Point a, Point b) { return length(a - b) <= tolerance; };
  Loop distinct;
  for (const Point point : loop) {
    if (!std::isfinite(point.x + point.y)) return {};
    if (distinct.empty() || !same(distinct.back(), point)) distinct.push_back(point);
  }
  while (distinct.size() > 1 && same(distinct.back(), distinct.front())) distinct.pop_back();

  const std::vector<Segment> edges = segmentsOf({distinct});
  const int count = static_cast<int>(edges.size());
  std::vector<Box> boxes;
  boxes.reserve(count);
  for (const Segment& edge : edges) boxes.push_back(boxAround(edge.from, edge.to));
  const auto passageOf = [&](int edge, Point through) {
    const Point before =
        same(through, edges[edge].from) ? distinct[(edge + count - 1) % count] : edges[edge].from;
    return Passage{before - through, edges[edge].to - through};
  };

  const BoxTree tree(boxes);
  std::vector<Point> places;
  for (int edge = 0; edge < count && places.size() < mostCrossings; ++edge) {
    const Point start = edges[edge].from;
    tree.near(start, edges[edge].to, tolerance, [&](int other) {
      if (other == edge || places.size() == mostCrossings) return;
      if (const auto place = crossing(edges[edge], edges[other], tolerance)) {
        if (other > edge) places.push_back(*place);
        return;
      }
      // The loop may also cross at a vertex. An edge stands for its start but not for its end.
      if (distanceToSegment(start, edges[other].from, edges[other].to) > tolerance) return;
      if (same(start, edges[other].to) || (other < edge && same(start, edges[other].from))) return;
      const Passage mine = passageOf(edge, start);
      const Passage theirs = passageOf(other, start);
      if (sideOf(theirs, mine.back) * sideOf(theirs, mine.ahead) < 0) places.push_back(start);
    });
  }
  return places;
}

}  // namespace wavebound
