#include "solver/simulation/exact_check.h"

#include <numbers>

#include "solver/base/errors.h"
#include "solver/base/text.h"
#include "solver/estimators/peak.h"
#include "solver/mesh/locate.h"

namespace wavebound {
namespace {

constexpr double allowedShare = 1e-6;
constexpr int timesTried = 48;
constexpr int mostInteriorPoints = 2000;

/// Steps of the golden ratio spread out evenly, and miss the zeros that formulas have at round numbers.
double spread(int index) { return std::fmod(index * std::numbers::phi, 1.0); }

/// The largest |u| at these points, over the run.
Peak largestAt(const Formula& exact, const std::vector<Point>& points, double end) {
  const BatchEvaluator evaluator(exact);
  std::vector<double> x, y, values(points.size());
  for (const Point point : points) {
    x.push_back(point.x);
    y.push_back(point.y);
  }
  Peak largest;
  for (int i = 0; i <= timesTried; ++i) {
    const double t = i == timesTried ? end : end * spread(i);
    evaluator.evaluate(x, y, t, values.data());
    for (std::size_t at = 0; at < points.size(); ++at) {
      const double height = std::abs(values[at]);
      if (height > largest.height && std::isfinite(height)) largest = {points[at], t, height};
    }
  }
  return largest;
}

double sizeOf(const Formula& exact, const Mesh& mesh, double end) {
  std::vector<Point> points;
  for (int cell = 0; cell < mesh.cellCount(); cell += mesh.cellCount() / mostInteriorPoints + 1) {
    points.push_back(CellMap(mesh, cell, {spread(cell + 1) / 2, spread(2 * cell + 3) / 2}).position);
  }
  const Peak peak = findPeak(exact, boundingBox(mesh), {0, end});
  return std::max(largestAt(exact, points, end).height, cellAt(mesh, peak.place) ? peak.height : 0);
}

/// The point on the circle or ellipse, if any, whose chords this point may lie on.
Point snapToCurve(const std::vector<Shape>& shapes, Point point) {
  const double innermost = std::cos(std::numbers::pi / chordsPerTurn);
  for (const Shape& shape : shapes) {
    if (!std::holds_alternative<Circle>(shape.form) && !std::holds_alternative<Ellipse>(shape.form)) continue;
    const Box box = boundingBox(shape);
    const Point centre = midpoint(box.low, box.high);
    const Point offset = point - centre;
    const double radius = 2 * std::hypot(offset.x / box.width(), offset.y / box.height());
    if (radius > innermost - 1e-9 && radius < 1) return centre + (1 / radius) * offset;
  }
  return point;
}

}  // namespace

std::optional<std::string> checkExactOnBoundary(const Domain& domain, const Setting& setting, double end) {
  const Formula& exact = *setting.data.exact;
  const Mesh& cells = *setting.base;
  const std::vector<int> opposite = oppositeSides(cells);
  std::vector<Point> onEdges;
  std::vector<Point> vertices;
  for (int side = 0; side < static_cast<int>(opposite.size()); ++side) {
    if (opposite[side] >= 0) continue;
    const Point from = vertices.emplace_back(cells.vertices[cells.corners[side]]);
    const Point along = cells.vertices[cells.corners[cells.nextSide(side)]] - from;
    for (const int i : {0, 1, 2}) onEdges.push_back(from + spread(i) * along);
  }
  const double size = sizeOf(exact, cells, end);
  const Peak worst = largestAt(exact, onEdges, end);
  if (worst.height <= allowedShare * size) return std::nullopt;

  // Drawn curves are known. A loaded mesh may stand for a curve through its vertices, if the gap is small.
  constexpr double largestGapToCurve = 0.02;
  for (Point& point : onEdges) point = snapToCurve(domain.shapes, point);
  const Peak onCurve = largestAt(exact, domain.mesh ? vertices : onEdges, end);
  if (onCurve.height <= allowedShare * size && worst.height <= largestGapToCurve * size) {
    return "The exact solution vanishes on the curved boundary, but reaches " +
           formatNumber(worst.height, 2) +
           " on the polygon that is solved on. The true error includes that difference; the bounds do not.";
  }
  throw InputError("data.exact",
                   "The exact solution must vanish on the boundary, but it is " +
                       formatNumber(exact(worst.place.x, worst.place.y, worst.t)) + " at " +
                       describe(worst.place) + ", t = " + formatNumber(worst.t) + ", against a size of " +
                       formatNumber(size) +
                       ". Multiply it by a factor that is zero there, or give f, u0 and u1 instead.");
}

}  // namespace wavebound
