#include "solver/guarantee/wall_search.h"

#include <numbers>
#include <queue>

#include "solver/formula/batch_evaluator.h"
#include "solver/guarantee/patch.h"
#include "solver/mesh/locate.h"

namespace wavebound {
namespace {

/// Steps of the golden ratio spread out evenly, and miss the zeros that formulas have at round numbers.
double spread(int index) { return std::fmod(index * std::numbers::phi, 1.0); }

/// At the start of each piece.
Peak largestSample(const WallCondition& condition, const std::vector<WallPiece>& points, double end) {
  const int times = end > 0 ? 48 : 0;
  std::vector<double> x, y;
  for (const WallPiece& point : points) {
    x.push_back(point.from.x);
    y.push_back(point.from.y);
  }
  const std::array evaluators{BatchEvaluator(condition.fluxX), BatchEvaluator(condition.fluxY),
                              BatchEvaluator(condition.rest)};
  std::array<std::vector<double>, 3> values;
  Peak largest;
  for (int i = 0; i <= times; ++i) {
    const double t = i == times ? end : end * spread(i);
    for (std::size_t part = 0; part < values.size(); ++part) {
      values[part].resize(points.size());
      evaluators[part].evaluate(x, y, t, values[part].data());
    }
    for (std::size_t at = 0; at < points.size(); ++at) {
      const double height = std::abs(dot({values[0][at], values[1][at]}, points[at].normal) + values[2][at]);
      if (height > largest.height && std::isfinite(height)) largest = {points[at].from, t, height};
    }
  }
  return largest;
}

/// The pieces from `begin` to `end`, or a share of one of them, during some time.
struct Part {
  std::size_t begin = 0;
  std::size_t end = 0;
  Interval share{0, 1};
  Interval t;
  int depth = 0;
  double promise = 0;

  bool operator<(const Part& other) const {
    return std::pair(promise, depth) < std::pair(other.promise, other.depth);
  }
};

Point along(const WallPiece& piece, double share) { return piece.from + share * (piece.to - piece.from); }

double promiseOf(const WallCondition& condition, std::span<const WallPiece> pieces, const Part& part) {
  Box box;
  Box normals;
  for (const WallPiece& piece : pieces.subspan(part.begin, part.end - part.begin)) {
    for (const double share : {part.share.low, part.share.high}) box.include(along(piece, share));
    normals.include(piece.normal);
  }
  const auto rangeOf = [&](const Formula& g) {
    return enclose(g, {box.low.x, box.high.x}, {box.low.y, box.high.y}, part.t).values;
  };
  Interval total = rangeOf(condition.rest);
  for (const auto& [flux, axis] : {std::pair{&condition.fluxX, &Point::x}, {&condition.fluxY, &Point::y}}) {
    const Interval g = rangeOf(*flux);
    const auto [low, high] = std::minmax({g.low * normals.low.*axis, g.low * normals.high.*axis,
                                          g.high * normals.low.*axis, g.high * normals.high.*axis});
    total = {total.low + low, total.high + high};
  }
  return std::fmin(total.largest(), HUGE_VAL);
}

}  // namespace

Peak largestOnWall(const WallCondition& condition, std::span<const WallPiece> pieces, double end,
                   double small) {
  std::vector<WallPiece> points;
  for (const WallPiece& piece : pieces) {
    for (const int i : {0, 1, 2}) points.push_back({along(piece, spread(i)), {}, piece.normal});
  }
  Peak largest = largestSample(condition, points, end);

  constexpr int budget = 600;
  std::priority_queue<Part> parts;
  if (!pieces.empty()) parts.push({.end = pieces.size(), .t = {0, end}, .promise = HUGE_VAL});
  for (int cut = 0;
       cut < budget && !parts.empty() && parts.top().promise > std::max(small, 1.05 * largest.height);
       ++cut) {
    const Part whole = parts.top();
    parts.pop();
    for (const bool upper : {false, true}) {
      Part part = whole;
      if (++part.depth % 2 == 0 && end > 0) {
        (upper ? part.t.low : part.t.high) = whole.t.middle();
      } else if (whole.end - whole.begin > 1) {
        (upper ? part.begin : part.end) = (whole.begin + whole.end) / 2;
      } else {
        (upper ? part.share.low : part.share.high) = whole.share.middle();
      }
      const WallPiece& piece = pieces[(part.begin + part.end) / 2];
      const Point place = along(piece, part.share.middle());
      const auto at = [&](const Formula& g) { return g(place.x, place.y, part.t.middle()); };
      const double height =
          std::abs(dot({at(condition.fluxX), at(condition.fluxY)}, piece.normal) + at(condition.rest));
      if (height > largest.height && std::isfinite(height)) largest = {place, part.t.middle(), height};
      part.promise = promiseOf(condition, pieces, part);
      parts.push(part);
    }
  }
  return largest;
}

double largestInside(const Formula& formula, const Mesh& mesh, double end) {
  constexpr int mostPoints = 2000;
  std::vector<WallPiece> points;
  for (int cell = 0; cell < mesh.cellCount(); cell += mesh.cellCount() / mostPoints + 1)
    points.push_back({Patch::of(mesh, cell).at({spread(cell + 1) / 2, spread(2 * cell + 3) / 2}), {}, {}});
  const Peak peak = findPeak(formula, boundingBox(mesh), {0, end});
  return std::max(largestSample({Formula(), Formula(), formula}, points, end).height,
                  cellAt(mesh, peak.place) ? peak.height : 0);
}

}  // namespace wavebound
