#include "solver/io/import/dxf_curves.h"

#include <memory>
#include <numbers>

namespace wavebound::importing {
namespace {

constexpr double fullTurn = 2 * std::numbers::pi;
constexpr int highestDegree = 15;

using Records = std::span<const DxfRecord>;

struct Nurbs {
  int degree = 0;
  std::vector<double> knots;
  std::vector<Point> controls;
  std::vector<double> weights;

  /// De Boor's algorithm, between knots `span` and `span` + 1.
  Point at(int span, double share) const {
    const double t = knots[span] + share * (knots[span + 1] - knots[span]);
    std::array<Point, highestDegree + 1> point;
    std::array<double, highestDegree + 1> weight{};
    const int first = span - degree;
    for (int j = 0; j <= degree; ++j) {
      weight[j] = weights[first + j];
      point[j] = weight[j] * controls[first + j];
    }
    for (int level = 1; level <= degree; ++level) {
      for (int j = degree; j >= level; --j) {
        const double blend = (t - knots[first + j]) / (knots[span + 1 + j - level] - knots[first + j]);
        point[j] = (1 - blend) * point[j - 1] + blend * point[j];
        weight[j] = (1 - blend) * weight[j - 1] + blend * weight[j];
      }
    }
    return (1 / weight[degree]) * point[degree];
  }
};

/// The cubic spline in chord length through the points: periodic, or with the given or natural ends.
Path interpolate(std::vector<Point> points, bool closed, std::array<Point, 2> tangents,
                 const Transform& placement) {
  if (closed) points.push_back(points.front());
  points.erase(std::unique(points.begin(), points.end()), points.end());
  const int spans = static_cast<int>(points.size()) - 1;
  const auto chord = [&](int span) { return points[span + 1] - points[span]; };
  const auto unit = [](Point p) { return (1 / length(p)) * p; };
  // The equations for the slopes are diagonally dominant by a factor 2, so each sweep gains a bit or more.
  std::vector<Point> slopes(points.size());
  for (int sweep = 0; sweep < 50 && spans > 0; ++sweep) {
    for (int at = 0; at <= spans; ++at) {
      const int before = (at + spans - 1) % spans;
      const int after = at % spans;
      const Point left = 3 * unit(chord(before)) - slopes[before];
      const Point right = 3 * unit(chord(after)) - slopes[after + 1];
      double share = length(chord(after)) / (length(chord(before)) + length(chord(after)));
      const bool isEnd = !closed && (at == 0 || at == spans);
      if (isEnd) share = at == 0 ? 0 : 1;
      const Point given = isEnd ? tangents[at == 0 ? 0 : 1] : Point{};
      slopes[at] = given != Point{} ? unit(given) : 0.5 * (share * left + (1 - share) * right);
    }
  }
  Path path(placement, points.front());
  for (int span = 0; span < spans; ++span) {
    const double reach = length(chord(span)) / 3;
    path.curveTo(points[span + 1], cubic(points[span], points[span] + reach * slopes[span],
                                         points[span + 1] - reach * slopes[span + 1], points[span + 1]));
  }
  return path;
}

/// By its control points, or else through its fit points. A hatch has other codes for degree and weights.
Path splinePath(const DxfRecord& spline, const Transform& placement) {
  const bool inHatch = spline.is("HATCH");
  const bool closed = !inHatch && (spline.integer(70) & 1) != 0;
  Nurbs read{spline.integer(inHatch ? 94 : 71), spline.numbers(40), spline.points(10),
             spline.numbers(inHatch ? 42 : 41)};
  if (const auto fit = spline.points(11); read.controls.empty() && !fit.empty()) {
    return interpolate(fit, closed, {spline.point(12), spline.point(13)}, placement);
  }
  const int count = static_cast<int>(read.controls.size());
  if (read.weights.empty()) read.weights.assign(count, 1);
  if (read.degree < 1 || read.degree > highestDegree || count <= read.degree ||
      std::ssize(read.knots) != count + read.degree + 1 || std::ssize(read.weights) != count ||
      !std::is_sorted(read.knots.begin(), read.knots.end()) || read.knots[read.degree] == read.knots[count] ||
      *std::min_element(read.weights.begin(), read.weights.end()) <= 0) {
    spline.refuse("This spline's knots, weights and points do not fit together. Convert it to a polyline.");
  }
  const auto nurbs = std::make_shared<const Nurbs>(std::move(read));
  int span = nurbs->degree;
  while (nurbs->knots[span] == nurbs->knots[span + 1]) ++span;
  Path path(placement, nurbs->at(span, 0));
  for (; span < count; ++span) {
    if (nurbs->knots[span] == nurbs->knots[span + 1]) continue;
    path.curveTo(nurbs->at(span, 1), [nurbs, span](double share) { return nurbs->at(span, share); });
  }
  if (closed) path.close();
  return path;
}

struct Vertex {
  Point point;
  double bulge = 0;  ///< tan(θ/4) of the arc to the next vertex
};

Path polyline(std::vector<Vertex> vertices, bool closed, const Transform& placement) {
  if (closed) vertices.push_back(vertices.front());
  Path path(placement, vertices.front().point);
  for (std::size_t at = 1; at < vertices.size(); ++at) {
    const auto [from, bulge] = vertices[at - 1];
    const Point to = vertices[at].point;
    if (std::abs(bulge) < 1e-6 || from == to) {
      path.lineTo(to);
      continue;
    }
    const Point centre = midpoint(from, to) + (1 / bulge - bulge) / 4 * Point{from.y - to.y, to.x - from.x};
    const Point radius = from - centre;
    path.curveTo(to, arc({radius, {-radius.y, radius.x}, centre}, 0, 4 * std::atan(bulge)));
  }
  return path;
}

std::vector<Vertex> listedVertices(const DxfRecord& entity) {
  std::vector<Vertex> vertices;
  for (const DxfRecord::Group& group : entity.groups()) {
    if (group.code == 10) vertices.push_back({{entity.number(group), 0}});
    if (group.code == 20 && !vertices.empty()) vertices.back().point.y = entity.number(group);
    if (group.code == 42 && !vertices.empty()) vertices.back().bulge = entity.number(group);
  }
  return vertices;
}

/// Counter-clockwise on the unit circle: all of it if the ends are a turn apart, and none if they are the
/// same.
std::optional<Path> arcPath(const Transform& circle, double start, double end) {
  if (std::abs(end - start) < 1e-6 || circle.xAxis == Point()) return std::nullopt;
  const double sweep = end - start - fullTurn * std::floor((end - start) / fullTurn);
  if (sweep < 1e-5 || sweep > fullTurn - 1e-5) return Path::ellipse(circle);
  const Curve curve = arc({}, start, sweep);
  Path path(circle, curve(0));
  path.curveTo(curve(1), curve);
  return path;
}

Transform circleOf(const DxfRecord& record) {
  const double radius = record.number(40);
  return {{radius, 0}, {0, radius}, record.point(10)};
}

Transform ellipseOf(const DxfRecord& record, double sense) {
  const Point major = record.point(11);
  return {major, sense * record.number(40, 1) * Point{-major.y, major.x}, record.point(10)};
}

Records verticesAmong(Records following) {
  return {following.begin(),
          std::ranges::find_if(following, [](const DxfRecord& next) { return !next.is("VERTEX"); })};
}

std::optional<Path> polylinePath(const DxfRecord& entity, Records following, const Transform& placement) {
  constexpr int closedFlag = 1;
  constexpr int spatialFlag = 8;
  constexpr int surfaceFlags = 16 | 64;
  constexpr int splineFrameFlag = 16;
  const int flags = entity.integer(70);
  std::vector<Vertex> vertices;
  if (entity.is("LWPOLYLINE")) {
    vertices = listedVertices(entity);
  } else if ((flags & surfaceFlags) == 0) {
    for (const DxfRecord& vertex : verticesAmong(following)) {
      if ((vertex.integer(70) & splineFrameFlag) == 0)
        vertices.push_back({vertex.point(10), vertex.number(42)});
    }
  }
  if (vertices.empty()) return std::nullopt;
  return polyline(std::move(vertices), (flags & closedFlag) != 0,
                  (flags & spatialFlag) != 0 ? placement : placement * entity.plane());
}

/// The runs of groups that start with `code`, up to one with the code `last`.
std::vector<DxfRecord> partsOf(const DxfRecord& record, int code, int last) {
  std::vector<DxfRecord> parts;
  for (const DxfRecord::Group& group : record.groups()) {
    if (group.code == last) break;
    if (group.code == code) parts.push_back(record.blank());
    if (!parts.empty()) parts.back().add(group);
  }
  return parts;
}

std::optional<Path> hatchEdge(const DxfRecord& edge, const Transform& placement) {
  enum Kind { line = 1, circular, elliptic, spline };
  const int kind = edge.integer(72);
  if (kind == line) return polyline({{edge.point(10)}, {edge.point(11)}}, false, placement);
  if (kind == spline) return splinePath(edge, placement);
  if (kind != circular && kind != elliptic)
    edge.refuse("This hatch has an edge of no known kind. Export the drawing again.");
  // The angles of a clockwise edge are measured clockwise, and on an ellipse they are true angles.
  const Transform circle = kind == circular ? circleOf(edge) : ellipseOf(edge, 1);
  const auto parameter = [&](int code) {
    const double angle = edge.number(code) * fullTurn / 360;
    if (kind == circular) return angle;
    return angle + std::remainder(std::atan2(std::sin(angle), edge.number(40, 1) * std::cos(angle)) - angle,
                                  fullTurn);
  };
  return arcPath(placement * circle * Transform::scale(1, edge.number(73, 1) == 0 ? -1 : 1), parameter(50),
                 parameter(51));
}

}  // namespace

std::optional<Path> dxfPath(const DxfRecord& entity, Records following, const Transform& placement) {
  if (entity.is("LINE")) return polyline({{entity.point(10)}, {entity.point(11)}}, false, placement);
  if (entity.is("CIRCLE")) return arcPath(placement * entity.plane() * circleOf(entity), 0, fullTurn);
  if (entity.is("ARC")) {
    return arcPath(placement * entity.plane() * circleOf(entity), entity.number(50) * fullTurn / 360,
                   entity.number(51) * fullTurn / 360);
  }
  if (entity.is("ELLIPSE")) {
    // Some programs write a whole ellipse as running from 0 to 0.
    const double end = entity.number(41) == 0 && entity.number(42) == 0 ? fullTurn : entity.number(42);
    return arcPath(placement * ellipseOf(entity, entity.plane().xAxis.x), entity.number(41), end);
  }
  if (entity.is("SPLINE")) return splinePath(entity, placement);
  if (entity.is("LWPOLYLINE") || entity.is("POLYLINE")) return polylinePath(entity, following, placement);
  return std::nullopt;
}

double dxfRise(const DxfRecord& entity, Records following) {
  if (entity.is("LINE")) return std::abs(entity.number(31) - entity.number(30));
  double rise = 0;
  for (const DxfRecord& vertex : verticesAmong(following))
    rise = std::max(rise, std::abs(vertex.number(30) - following.front().number(30)));
  return rise;
}

std::vector<Path> dxfHatchEdges(const DxfRecord& hatch, const Transform& placement) {
  constexpr int polylineFlag = 2;
  constexpr int textBoxFlag = 8;
  const Transform plane = placement * hatch.plane();
  std::vector<Path> edges;
  for (const DxfRecord& loop : partsOf(hatch, 92, 75)) {
    if ((loop.integer(92) & textBoxFlag) != 0) continue;
    if ((loop.integer(92) & polylineFlag) == 0) {
      for (const DxfRecord& edge : partsOf(loop, 72, 98)) {
        if (auto path = hatchEdge(edge, plane)) edges.push_back(std::move(*path));
      }
    } else if (auto vertices = listedVertices(loop); !vertices.empty()) {
      edges.push_back(polyline(std::move(vertices), true, plane));
    }
  }
  return edges;
}

}  // namespace wavebound::importing
