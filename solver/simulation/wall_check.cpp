#include "solver/simulation/wall_check.h"

#include <numbers>

#include "solver/base/errors.h"
#include "solver/base/text.h"
#include "solver/guarantee/edge_miss.h"
#include "solver/guarantee/jumps.h"
#include "solver/guarantee/minimum.h"
#include "solver/problem/wall_picker.h"
#include "solver/system/data_audit.h"

namespace wavebound {
namespace {

/// Shares of the solution's size: rounding; what is counted in the bounds; what is accepted without a
/// guarantee; and what a rounded constant may leave on a curve.
constexpr double roundingShare = 1e-12;
constexpr double countedShare = 1e-7;
constexpr double allowedShare = 1e-6;
constexpr double allowedOnCurve = 1e-3;

/// The boundary's edges with this kind of wall and this drive, loop after loop.
std::vector<WallPiece> edgesOf(WallKind kind, int drive, const Setting& setting,
                               const std::vector<int>& opposite) {
  const Mesh& mesh = *setting.base;
  std::vector<WallPiece> edges;
  std::vector<bool> visited(opposite.size());
  for (int first = 0; first < std::ssize(opposite); ++first) {
    for (int side = first; opposite[side] < 0 && !visited[side];
         side = nextBoundarySide(mesh, opposite, side)) {
      visited[side] = true;
      if (setting.layout.wall(side) != kind || setting.layout.drive(side) != drive) continue;
      const Point from = mesh.vertices[mesh.corners[side]];
      const Point to = mesh.vertices[mesh.corners[mesh.nextSide(side)]];
      edges.push_back({from, to, (1 / length(to - from)) * Point{to.y - from.y, from.x - to.x}});
    }
  }
  return edges;
}

/// With those that follow each other in a straight line made one.
std::vector<WallPiece> joined(const std::vector<WallPiece>& pieces) {
  std::vector<WallPiece> lines;
  for (const WallPiece& piece : pieces) {
    const bool goesOn =
        !lines.empty() && lines.back().to == piece.from && lines.back().normal == piece.normal;
    (goesOn ? lines.back() : lines.emplace_back(piece)).to = piece.to;
  }
  return lines;
}

/// The point of the circle or ellipse, if any, on one of whose chords the edge may lie.
std::optional<WallPiece> onDrawnCurve(const std::vector<Shape>& shapes, const WallPiece& edge) {
  const double innermost = std::cos(std::numbers::pi / chordsPerTurn);
  for (const Shape& shape : shapes) {
    if (!isCurved(shape)) continue;
    const Box box = boundingBox(shape);
    const Point centre = midpoint(box.low, box.high);
    const Point offset = midpoint(edge.from, edge.to) - centre;
    const double radius = 2 * std::hypot(offset.x / box.width(), offset.y / box.height());
    if (radius <= innermost - 1e-9 || radius >= 1) continue;
    const Point place = centre + (1 / radius) * offset;
    const Point across{offset.x / (box.width() * box.width()), offset.y / (box.height() * box.height())};
    return WallPiece{place, place, std::copysign(1 / length(across), dot(across, edge.normal)) * across};
  }
  return std::nullopt;
}

/// A loaded mesh stands for a curve through its vertices if its boundary bends a little at several of them.
bool bendsGently(const std::vector<WallPiece>& edges) {
  int bends = 0;
  for (std::size_t i = 1; i < edges.size(); ++i) {
    const double cosine = dot(edges[i - 1].normal, edges[i].normal);
    if (cosine > 0.8 && cosine < 1 - 1e-12) ++bends;
  }
  return bends >= 3;
}

struct Walls {
  std::vector<WallPiece> straight;
  std::vector<WallPiece> chords;
  std::vector<WallPiece> curve;  ///< a point for each chord
};

Walls sortByShape(const std::vector<WallPiece>& edges, const Domain& domain, WallKind kind) {
  Walls walls;
  const bool loadedCurve = domain.mesh && bendsGently(edges);
  for (const WallPiece& edge : edges) {
    // A chord has the curve's value at its ends, and the curve's normal at its middle.
    const Point telling = kind == WallKind::fixed ? edge.from : midpoint(edge.from, edge.to);
    const std::optional<WallPiece> point =
        loadedCurve ? WallPiece{telling, telling, edge.normal} : onDrawnCurve(domain.shapes, edge);
    (point ? walls.chords : walls.straight).push_back(edge);
    if (point) walls.curve.push_back(*point);
  }
  return walls;
}

/// Each kind of wall at rest, and then each entry with a formula for its value.
std::vector<WallPicker::Rule> rulesOf(const Problem& problem) {
  std::vector<WallPicker::Rule> rules{{WallKind::fixed, -1}, {WallKind::free, -1}, {WallKind::open, -1}};
  for (int entry = 0; entry < std::ssize(problem.walls); ++entry) {
    if (const Wall& wall = problem.walls[entry]; isDriven(wall) && wall.value != exactValue)
      rules.emplace_back(wall.kind, entry);
  }
  return rules;
}

[[noreturn]] void refuse(WallPicker::Rule rule, const WallMiss& worst, double size) {
  const auto [kind, drive] = rule;
  const std::string offer = R"( To let the wall follow it, give the wall "value": "exact".)";
  const std::string found = formatNumber(worst.found) + " at " + describe(worst.at.place) +
                            ", t = " + formatNumber(worst.at.t) + ", against a size of " +
                            formatNumber(size) + ". ";
  if (drive >= 0)
    throw InputError("data.exact", "The exact solution misses the value of " + keyOfWall(drive) + " by " +
                                       found + "Change one of the two." + offer);
  if (kind == WallKind::fixed) {
    throw InputError(
        "data.exact",
        "The exact solution must vanish on the boundary where the wall is fixed, but it reaches " + found +
            "Multiply it by a factor that is zero there, or give f, u0 and u1 instead." + offer);
  }
  throw InputError(
      "data.exact",
      std::string(kind == WallKind::free ? "On a free wall the exact solution must have a∂ₙu = 0"
                                         : "On an open wall the exact solution must have a∂ₙu + √a u_t = 0") +
          ", but that reaches " + found + "Change it or the wall, or give f, u0 and u1 instead." + offer);
}

/// Refuses a miss on the chords of a curve unless the curve explains it, and warns of it otherwise.
std::string warnOfCurve(WallPicker::Rule rule, bool loaded, const WallMiss& onChords, const WallMiss& onCurve,
                        double size) {
  // A chord leaves the curve by the square of its angle, but its normal does so by the angle itself.
  const bool fixed = rule.first == WallKind::fixed;
  if (onCurve.found > (fixed || !loaded ? allowedOnCurve : 0.03) * size) refuse(rule, onCurve, size);
  if (onChords.found > (fixed ? 0.02 : 0.2) * size) refuse(rule, onChords, size);
  return std::string("The exact solution ") + (onCurve.found > allowedShare * size ? "nearly " : "") +
         (fixed ? "vanishes on the curved boundary, but reaches "
                : "meets the wall's condition on the curved boundary, but misses it by ") +
         formatNumber(onChords.found, 2) +
         " on the polygon that is solved on. The true error includes that difference; the bounds do not.";
}

/// w = u·max{0, 1 − distance/θ}, where |u| ≤ `height` on the walls. Any thickness θ will do.
weights::WallLayer layerOf(const std::vector<WallPiece>& edges, double height, const Setting& setting,
                           double end) {
  const double thickest = 1e-3 * boundingBox(*setting.base).diagonal();
  Mesh boxes{CellType::quadrilateral, {}, {}};
  double perimeter = 0;
  for (const WallPiece& edge : edges) {
    const Point ahead = thickest * Point{-edge.normal.y, edge.normal.x};
    const Point out = thickest * edge.normal;
    for (const Point corner :
         {edge.from - ahead + out, edge.to + ahead + out, edge.to + ahead - out, edge.from - ahead - out}) {
      boxes.corners.push_back(boxes.vertexCount());
      boxes.vertices.push_back(corner);
    }
    perimeter += length(edge.to - edge.from);
  }
  CellGroups groups(boxes, {});
  const auto largest = [&](Variable along) {
    return findLargest(setting.data.exact->derivative(along), groups, {0, end}, setting.workers.stop()).high;
  };
  const double slope = std::hypot(largest(Variable::x), largest(Variable::y));
  const double thickness = std::min(thickest, height / slope);
  const double inLayer = height + thickness * slope;
  return {thickness * (perimeter + std::numbers::pi * thickness * static_cast<double>(edges.size())), inLayer,
          largest(Variable::t), slope + inLayer / thickness};
}

}  // namespace

ExactOnWalls checkExactOnWalls(const Problem& problem, const Setting& setting, double end) {
  const Domain& domain = problem.domain;
  const std::vector<int> opposite = oppositeSides(*setting.base);
  const std::stop_token& stop = setting.workers.stop();
  CellGroups groups(*setting.base, {});
  ExactOnWalls result;
  for (const WallPicker::Rule& rule : rulesOf(problem)) {
    const auto [kind, drive] = rule;
    const std::vector<WallPiece> edges = edgesOf(kind, drive, setting, opposite);
    if (edges.empty()) continue;
    WallCondition condition = conditionOf(kind, *setting.data.exact, setting.data.a);
    double size = 0;
    for (const Formula& part : {condition.fluxX, condition.fluxY, condition.rest})
      size = std::max(size, findLargest(part, groups, {0, end}, stop).low);
    if (drive >= 0) condition.rest = condition.rest - setting.data.walls[drive].rest;
    const auto largestOn = [&](const std::vector<WallPiece>& pieces) {
      return largestOnWall(condition, joined(pieces), end, roundingShare * size, stop);
    };
    const Walls walls = sortByShape(edges, domain, kind);
    const WallMiss straight = largestOn(walls.straight);
    if (straight.found > allowedShare * size) refuse(rule, straight, size);
    const WallMiss chords = largestOn(walls.chords);
    if (chords.found > allowedShare * size)
      result.warning = result.warning.value_or(
          warnOfCurve(rule, domain.mesh != nullptr, chords, largestOn(walls.curve), size));

    const WallMiss& worst = chords.bound > straight.bound ? chords : straight;
    if (worst.bound <= roundingShare * size) continue;
    if (setting.allWallsFixed() && !setting.layout.driven() && worst.bound <= countedShare * size) {
      result.layer = layerOf(edges, worst.bound, setting, end);
      if (std::isfinite(result.layer.slope + result.layer.rate)) continue;
      result.layer = {};
    }
    result.reason =
        "The exact solution may miss a wall's condition by " + formatNumber(worst.bound, 2) + " near " +
        describe(worst.at.place) + ", t = " + formatNumber(worst.at.t) +
        ", and then solves another problem. Make it meet the wall exactly, or give f, u0 and u1 instead.";
  }
  return result;
}

std::optional<std::string> checkStartOnWalls(const Setting& setting) {
  constexpr double farShare = 0.02;
  const Formula& u0 = setting.data.u0;
  if (u0.constant() == 0.0) return std::nullopt;
  CellGroups groups(*setting.base, {});
  const double size = findLargest(u0, groups, {}, setting.workers.stop()).low;
  Mesh edges{CellType::triangle, {}, {}};
  for (const WallPiece& edge : joined(edgesOf(WallKind::fixed, -1, setting, oppositeSides(*setting.base)))) {
    edges.corners.insert(edges.corners.end(),
                         {edges.vertexCount(), edges.vertexCount() + 1, edges.vertexCount() + 1});
    edges.vertices.insert(edges.vertices.end(), {edge.from, edge.to});
  }
  if (edges.vertices.empty()) return std::nullopt;
  CellGroups walls(edges, {});
  const double far = -std::pow(farShare * size, 2);
  const Minimum worst = findMinimum(Formula(-1) * u0 * u0, walls, 0.004, far, setting.workers.stop());
  if (!(worst.found < far)) return std::nullopt;
  return "u0 is " + formatNumber(u0(worst.place.x, worst.place.y, 0), 2) + " at " + describe(worst.place) +
         ", where a fixed wall holds u = 0. That jump makes the error and its bounds large: let u0 fall to "
         "zero there, or free the wall.";
}

std::optional<std::string> whyWallValuesJump(const Setting& setting, double end) {
  if (!setting.layout.driven()) return std::nullopt;
  const Mesh& mesh = *setting.base;
  const std::vector<int> opposite = oppositeSides(mesh);
  const std::stop_token& stop = setting.workers.stop();
  const auto reason = [](int drive, const Event& jump) {
    return "The value of " + keyOfWall(drive) + " may jump near " + describe(jump.place) +
           ", t = " + formatNumber(jump.t) +
           ". On a fixed wall that takes infinite energy, so nothing can be guaranteed. Round it off: let it "
           "fall to 0 "
           "at the ends of the wall and where it is switched, with a factor such as sin(π·s)^2.";
  };
  const auto valueOf = [&](int drive) { return drive < 0 ? Formula() : setting.data.walls[drive].rest; };

  const Mesh unitSquare{CellType::quadrilateral, {{0, 0}, {1, 0}, {1, 1}, {0, 1}}, {0, 1, 2, 3}};
  CellGroups shares(unitSquare, {});
  double size = 0;
  for (int drive = 0; drive < std::ssize(setting.data.walls); ++drive) {
    const std::vector<WallPiece> edges = joined(edgesOf(WallKind::fixed, drive, setting, opposite));
    size =
        std::max(size, largestOnWall({Formula(), Formula(), valueOf(drive)}, edges, end, size, stop).found);
    for (const WallPiece& edge : edges) {
      if (const auto jump =
              findJump(alongEdge(valueOf(drive), edge.from, edge.to), ~0U, shares, {0, end}, stop))
        return reason(drive, {edge.from + jump->place.x * (edge.to - edge.from), jump->t});
    }
  }
  for (int side = 0; side < std::ssize(opposite); ++side) {
    if (opposite[side] >= 0 || setting.layout.wall(side) != WallKind::fixed) continue;
    const int next = nextBoundarySide(mesh, opposite, side);
    const std::array drives{setting.layout.drive(side), setting.layout.drive(next)};
    if (setting.layout.wall(next) != WallKind::fixed || drives[0] == drives[1]) continue;
    const Point corner = mesh.vertices[mesh.corners[next]];
    const Formula gap =
        alongEdge(valueOf(drives[0]), corner, corner) - alongEdge(valueOf(drives[1]), corner, corner);
    const WallMiss miss =
        largestOnWall({Formula(), Formula(), gap}, std::array{WallPiece{corner, corner, {}}}, end,
                      roundingShare * size, stop);
    if (!(miss.bound <= roundingShare * size))
      return reason(std::max(drives[0], drives[1]), {corner, miss.at.t});
  }
  return std::nullopt;
}

}  // namespace wavebound
