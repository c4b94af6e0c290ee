#include "solver/io/import/dxf_records.h"

#include <memory>

#include "solver/base/text.h"
#include "solver/io/import/outlines.h"

namespace wavebound::importing {
namespace {

constexpr int highestDegree = 15;
constexpr int mostRecords = 1'000'000;

/// False for the group codes of handles, class names and an application's own data.
bool mayMatter(std::int64_t code) {
  return code > 0 && code < 300 && code != 5 && code != 100 && code != 102;
}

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

}  // namespace

std::string_view DxfRecord::text(int code) const {
  for (const Group& group : groups_) {
    if (group.code == code) return group.value;
  }
  return {};
}

double DxfRecord::number(const Group& group) const {
  if (const auto value = toNumber(group.value)) return *value;
  source_->refuseAt(group.value.data() - source_->content().data(),
                    "Expected a number, but found " + excerpt(group.value) + ". Export the drawing again.");
}

double DxfRecord::number(int code, double otherwise) const {
  const std::string_view value = text(code);
  return value.empty() ? otherwise : number({code, value});
}

std::vector<double> DxfRecord::numbers(int code) const {
  std::vector<double> values;
  for (const Group& group : groups_) {
    if (group.code == code) values.push_back(number(group));
  }
  return values;
}

std::vector<Point> DxfRecord::points(int code) const {
  std::vector<Point> values;
  for (const Group& group : groups_) {
    if (group.code == code) values.push_back({number(group), 0});
    if (group.code == code + 10 && !values.empty()) values.back().y = number(group);
  }
  return values;
}

Transform DxfRecord::plane() const {
  const double upwards = number(230, 1);
  if (length(point(210)) > 1e-6 * std::abs(upwards)) {
    refuse("This " + excerpt(type_) + " does not lie in the xy plane. Export a flat 2D drawing.");
  }
  return Transform::scale(upwards < 0 ? -1 : 1, 1);
}

void DxfRecord::refuse(const std::string& cause) const {
  source_->refuseAt(type_.data() - source_->content().data(), cause);
}

std::vector<DxfRecord> dxfRecords(const Source& source, std::size_t start) {
  Scanner in(source, start);
  std::vector<DxfRecord> records;
  bool inSection = false;
  bool wanted = false;
  bool hasEntities = false;
  std::int64_t pointsOfEntity = 0;
  while (!in.atEnd()) {
    const std::int64_t code = in.integer();
    in.line();
    const std::string_view value = trimmed(in.line());
    if (code == 0 && sameWord(value, "EOF")) break;
    if (code == 0 && !sameWord(value, "VERTEX")) pointsOfEntity = 0;
    if ((code == 10 || code == 11) && wanted) requireFewVertices(++pointsOfEntity);
    if (code == 0 && sameWord(value, "SECTION")) {
      inSection = wanted = true;
      records.emplace_back(source, value);
    } else if (code == 0 && sameWord(value, "ENDSEC")) {
      inSection = wanted = false;
    } else if (wanted && code == 0) {
      if (std::ssize(records) == mostRecords) {
        source.refuse("The drawing passes the limit of " + formatCount(mostRecords) +
                      " entities. Export only the outline.");
      }
      records.emplace_back(source, value);
    } else if (wanted && mayMatter(code)) {
      records.back().add({static_cast<int>(code), value});
      if (code != 2 || !records.back().is("SECTION")) continue;
      hasEntities |= sameWord(value, "ENTITIES");
      wanted = sameWord(value, "TABLES") || sameWord(value, "BLOCKS") || sameWord(value, "ENTITIES");
    }
  }
  if (inSection || !hasEntities) source.refuseCutShort();
  return records;
}

Path dxfSpline(const DxfRecord& spline, const Transform& placement) {
  const bool closed = (spline.integer(70) & 1) != 0;
  Nurbs read{spline.integer(71), spline.numbers(40), spline.points(10), spline.numbers(41)};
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

}  // namespace wavebound::importing
