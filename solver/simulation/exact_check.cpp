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

/// A place in space and time.
using Event = std::array<double, 3>;

/// Where g jumps by more than `least` on the line through `event` along one axis. Interval arithmetic clears
/// most of the line, and the rest is halved down to rounding.
std::optional<Event> findJump(const Formula& g, double least, Event event, int axis, Interval line,
                              const Mesh& mesh) {
  constexpr int budget = 1000;
  const double length = line.high - line.low;
  const auto moved = [&](double position) {
    event[axis] = position;
    return event;
  };
  const auto inside = [&](double position) {
    const auto [x, y, t] = moved(position);
    return position > line.low && position < line.high && cellAt(mesh, {x, y});
  };
  std::vector<Interval> parts{line};
  for (int tried = 0; tried < budget && !parts.empty(); ++tried) {
    const Interval part = parts.back();
    parts.pop_back();
    const auto [x0, y0, t0] = moved(part.low);
    const auto [x1, y1, t1] = moved(part.high);
    if (enclose(g, {x0, x1}, {y0, y1}, {t0, t1}).lipschitz) continue;
    const double middle = (part.low + part.high) / 2;
    if (part.high - part.low > 1e-12 * length) {
      parts.insert(parts.end(), {{middle, part.high}, {part.low, middle}});
      continue;
    }
    const auto valueAt = [&](double position) { return std::apply(g, moved(position)); };
    if (std::abs(valueAt(middle + 1e-11 * length) - valueAt(middle - 1e-11 * length)) > least &&
        inside(middle - 1e-6 * length) && inside(middle + 1e-6 * length))
      return moved(middle);
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> checkExactIsSmooth(const Setting& setting, double end) {
  constexpr int linesTried = 32;
  const Formula& u = *setting.data.exact;
  const Box box = boundingBox(*setting.base);
  const std::array<Interval, 3> whole{{{box.low.x, box.high.x}, {box.low.y, box.high.y}, {0, end}}};
  for (int axis = 0; axis < 3; ++axis) {
    const Formula slope = u.derivative(static_cast<Variable>(axis));
    for (const Formula& g : {u, axis < 2 ? setting.data.a * slope : slope}) {
      if (enclose(g, whole[0], whole[1], whole[2]).lipschitz) continue;
      const double least = 1e-3 * sizeOf(g, *setting.base, end);
      for (int line = 1; line <= linesTried; ++line) {
        const auto within = [&](int i, double square) {
          return std::lerp(whole[i].low, whole[i].high, std::fmod(line * std::sqrt(square), 1.0));
        };
        const Event event{within(0, 2), within(1, 3), within(2, 5)};
        if (const std::optional<Event> jump = findJump(g, least, event, axis, whole[axis], *setting.base)) {
          const auto [x, y, t] = *jump;
          return "The exact solution, its velocity or its flux a∇u jumps near " + describe({x, y}) +
                 ", t = " + formatNumber(t) +
                 ". No source f gives that, so the bounds are not about this function.";
        }
      }
    }
  }
  return std::nullopt;
}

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
