#include "solver/simulation/statement.h"

#include "solver/base/text.h"
#include "solver/guarantee/branch_and_bound.h"
#include "solver/guarantee/jumps.h"
#include "solver/guarantee/ranges.h"
#include "solver/problem/base_mesh.h"
#include "solver/problem/media.h"
#include "solver/problem/wall_picker.h"
#include "solver/simulation/wall_check.h"
#include "solver/system/data_audit.h"

namespace wavebound {
namespace {

using Reason = std::optional<std::string>;

/// f is derived piece by piece. It is the whole source only if u, u_t and a∇u are bounded and do not jump.
Reason whyExactIsRough(const Setting& setting, double end) {
  const Formula& u = *setting.data.exact;
  CellGroups groups(*setting.base, {});
  std::optional<Event> jump = findJump(u, ~0U, groups, {0, end}, setting.workers.stop());
  for (const Variable along : {Variable::x, Variable::y, Variable::t}) {
    const Formula slope = along == Variable::t ? u.derivative(along) : setting.data.a * u.derivative(along);
    if (!jump) jump = findJump(slope, symbolic::maskOf(along), groups, {0, end}, setting.workers.stop());
  }
  if (!jump) return std::nullopt;
  return "The exact solution, its velocity or its flux a∇u may have a pole or jumps near " +
         describe(jump->place) + ", t = " + formatNumber(jump->t) +
         ". No source f gives that, so the bounds are not about this function.";
}

/// The value of an open wall holds √a u_t, with the a on the wall itself and not the one inside.
Reason whyExactValueIsUnsure(const Problem& problem, const Setting& setting) {
  const auto takesExact = [](const Wall& wall) {
    return wall.kind == WallKind::open && wall.value == exactValue;
  };
  if (std::ranges::none_of(problem.walls, takesExact)) return std::nullopt;
  CellGroups groups(*setting.base, {});
  const std::optional<Event> jump = findJump(setting.data.a, ~0U, groups, {}, setting.workers.stop());
  if (!jump) return std::nullopt;
  return "An open wall takes its value from the exact solution and from a, which may jump near " +
         describe(jump->place) + ". Write the wall's value out.";
}

/// The matrices of a cell lose twice as many digits as its length over its height has.
Reason whyRoundingHarms(const Mesh& mesh) {
  constexpr double flattest = 1000;
  for (int cell = 0; cell < mesh.cellCount(); ++cell) {
    const double flatness = std::pow(cellDiameter(mesh, cell), 2) / (2 * cellArea(mesh, cell));
    if (flatness > flattest)
      return "The cell near " + describe(cellCentre(mesh, cell)) + " is " +
             formatCount(std::llround(flatness)) +
             " times as long as it is wide, so that rounding may spoil the results. Take shorter cells "
             "there.";
  }
  return std::nullopt;
}

/// A point at which the segment is inside the cell by more than the tolerance.
std::optional<Point> crossing(const Segment& segment, const Mesh& mesh, int cell, double tolerance) {
  Interval inside{0, 1};
  for (int side = 0; side < mesh.cornersPerCell(); ++side) {
    const Point direction = sideVector(mesh, cell, side);
    const auto depth = [&](Point point) {
      return cross(direction, point - mesh.corner(cell, side)) / length(direction) - tolerance;
    };
    const double from = depth(segment.from);
    const double to = depth(segment.to);
    if (from <= 0 && to <= 0) return std::nullopt;
    if (from < 0) inside.low = std::max(inside.low, from / (from - to));
    if (to < 0) inside.high = std::min(inside.high, from / (from - to));
  }
  return inside.width() > 0 ? std::optional(along(segment, inside.middle())) : std::nullopt;
}

Reason whyMediaAreMoved(const Problem& problem, const Mesh& mesh, double chord) {
  const double tolerance = 1e-14 * magnitude(boundingBox(mesh));
  for (std::size_t index = 0; index < problem.media.size(); ++index) {
    if (!problem.media[index].shape) continue;
    const SegmentIndex outline(segmentsOf(regionOfMedium(problem, index, chord).loops));
    std::optional<Point> place;
    for (int cell = 0; cell < mesh.cellCount() && !place; ++cell) {
      outline.near({mesh.corner(cell, 0), mesh.corner(cell, 1)}, cellDiameter(mesh, cell), [&](int segment) {
        if (!place) place = crossing(outline.segments()[segment], mesh, cell, tolerance);
      });
    }
    if (!place) continue;
    return "The mesh does not follow the outline of " + keyOfMedium(index) + " near " + describe(*place) +
           ", so another medium is solved than the one that is written. " +
           (problem.domain.mesh
                ? "Pick the medium by a label of the mesh."
                : "Give a mesh size instead of a grid, or move the outline onto the grid's lines.");
  }
  return std::nullopt;
}

/// A point of the edge, between these shares of it, where `where` may give it a wall that is neither its own
/// nor the `excused` one.
std::optional<Point> changeWithin(const Segment& edge, Interval shares, WallPicker::Rule excused,
                                  Ranges& where, const WallPicker& picker) {
  struct Part {
    Interval shares;
    double urgency = 0;
    int depth = 0;
  };
  std::optional<Point> change;
  const WallPicker::Rule own = picker.ruleAt(edge, 0.5);
  int budget = 2000;
  const auto cut = [&](const Part& part, const auto& keep) {
    const Point end = along(edge, part.shares.high);
    const Enclosure truth = where.onClosed({{along(edge, part.shares.low), end, end}, 3, {}});
    const double middle = part.shares.middle();
    const WallPicker::Rule rule = picker.ruleAt(edge, middle);
    if ((rule != own && rule != excused) || --budget < 0) change = along(edge, middle);
    if (truth.values.least() > 0 || truth.values.largest() == 0 || part.shares.width() < 1e-13) return;
    keep({{part.shares.low, middle}, part.shares.width()});
    keep({{middle, part.shares.high}, part.shares.width()});
  };
  branchAndBound<Part>(
      {{shares}}, [&](const auto& /*parts*/) { return change.has_value(); }, cut);
  return change;
}

/// A part of an edge of the boundary, with the one other wall that may be written on it.
struct Stretch {
  Segment edge;
  Interval shares;
  WallPicker::Rule excused;
};

/// The whole boundary, but for rounding at its vertices. Only a sliver at a bend is excused anything.
std::vector<Stretch> stretchesOf(const Mesh& mesh, const WallPicker& picker) {
  const std::vector<int> opposite = oppositeSides(mesh);
  const Box box = boundingBox(mesh);
  const auto edgeOf = [&](int side) {
    return Segment{mesh.vertices[mesh.corners[side]], mesh.vertices[mesh.corners[mesh.nextSide(side)]]};
  };
  std::vector<Stretch> stretches;
  const auto addHalf = [&](const Segment& edge, const Segment& neighbour, bool atStart) {
    const double size = length(edge.to - edge.from);
    const Point ahead = neighbour.to - neighbour.from;
    const bool bends = std::abs(cross(edge.to - edge.from, ahead)) > 1e-6 * size * length(ahead) ||
                       isCorner(edge, neighbour);
    const double rim = std::min(0.25, 1e-14 * magnitude(box) / size);
    const double sliver = bends ? std::clamp(longestSliver(box) / size, rim, 0.5) : rim;
    const auto add = [&](double near, double far, const Segment& like) {
      if (near < far)
        stretches.push_back(
            {edge, atStart ? Interval{near, far} : Interval{1 - far, 1 - near}, picker.ruleAt(like, 0.5)});
    };
    add(rim, sliver, neighbour);
    add(sliver, 0.5, edge);
  };
  for (int side = 0; side < std::ssize(opposite); ++side) {
    if (opposite[side] >= 0) continue;
    const Segment next = edgeOf(nextBoundarySide(mesh, opposite, side));
    addHalf(edgeOf(side), next, false);
    addHalf(next, edgeOf(side), true);
  }
  return stretches;
}

Reason whyWallsAreMoved(const Problem& problem, const Mesh& mesh, const std::stop_token& stop) {
  if (std::ranges::all_of(problem.walls, isBlank, &Wall::where)) return std::nullopt;
  const WallPicker picker(problem, chordOfCurves(problem, stop), boundingBox(mesh));
  const std::vector<Stretch> stretches = stretchesOf(mesh, picker);
  for (std::size_t entry = 0; entry < problem.walls.size(); ++entry) {
    if (isBlank(problem.walls[entry].where)) continue;
    Ranges where(compileFormula(problem, keyOfWall(entry) + ".where", problem.walls[entry].where));
    for (const auto& [edge, shares, excused] : stretches) {
      throwIfCancelled(stop);
      const std::optional<Point> place = changeWithin(edge, shares, excused, where, picker);
      if (!place) continue;
      return "The kind of wall changes within an edge of the mesh near " + describe(*place) +
             ", so another wall is solved than the one that is written. " +
             (problem.domain.mesh ? "Let it change at a vertex."
              : problem.mesh.grid
                  ? "Let it change at a vertex, or give a mesh size instead of a grid."
                  : "Choose a smaller mesh size, or give that piece of wall a side of its own.");
    }
  }
  return std::nullopt;
}

/// The middle of a stretch along which two segments are apart by more than rounding, and at most the
/// tolerance.
std::optional<Point> hairlineBetween(const Segment& a, const Segment& b, double tolerance) {
  const double size = length(a.to - a.from);
  const auto local = [&](Point point) {
    return (1 / size) * Point{dot(a.to - a.from, point - a.from), cross(a.to - a.from, point - a.from)};
  };
  const Point from = local(b.from);
  const Point to = local(b.to);
  const Interval shared{std::max(0.0, std::min(from.x, to.x)), std::min(size, std::max(from.x, to.x))};
  if (!(shared.width() > 100 * tolerance)) return std::nullopt;
  const auto gapAt = [&](double x) {
    return std::abs(std::lerp(from.y, to.y, (x - from.x) / (to.x - from.x)));
  };
  const double gap = std::max(gapAt(shared.low), gapAt(shared.high));
  const double rounding = 1e-14 * std::max({length(a.from), length(a.to), length(b.from), length(b.to)});
  return gap > rounding && gap <= tolerance ? std::optional(along(a, shared.middle() / size)) : std::nullopt;
}

/// Outlines that nearly coincide are made one, which closes a crack and removes a film.
Reason whyOutlinesAreWelded(const Problem& problem, const Mesh& mesh) {
  std::vector<Loop> loops;
  loops.reserve(problem.domain.shapes.size() + problem.media.size());
  double tolerance = coincidenceTolerance(boundingBox(mesh));
  for (const Shape& shape : problem.domain.shapes) loops.push_back(outline(shape, HUGE_VAL));
  for (const Medium& medium : problem.media) {
    if (!medium.shape) continue;
    loops.push_back(outline(*medium.shape, HUGE_VAL));
    tolerance = std::max(tolerance, coincidenceTolerance(boundingBox(*medium.shape)));
  }
  if (loops.empty()) return std::nullopt;
  const SegmentIndex outlines(segmentsOf(loops));
  std::optional<Point> place;
  for (const Segment& segment : outlines.segments()) {
    outlines.near(segment, tolerance, [&](int other) {
      if (!place) place = hairlineBetween(segment, outlines.segments()[other], tolerance);
    });
  }
  if (!place) return std::nullopt;
  return "Two outlines are less than " + formatNumber(tolerance, 2) + " apart near " + describe(*place) +
         ", and the mesh takes them for one. Make a crack or a layer at least a hundred times as wide as "
         "that, or let "
         "the outlines meet exactly.";
}

}  // namespace

Statement::Statement(const Problem& problem, const Setting& setting, double end) {
  const auto note = [&](const Reason& reason) {
    if (reason) reasons.push_back(*reason);
  };
  if (setting.data.exact) {
    const ExactOnWalls walls = checkExactOnWalls(problem, setting, end);
    warning = walls.warning;
    layer_ = walls.layer;
    if (layer_.area > 0) levers_ = leversOf(setting);
    note(walls.reason);
    note(whyExactIsRough(setting, end));
    note(whyExactValueIsUnsure(problem, setting));
  } else {
    warning = checkStartOnWalls(setting);
  }
  note(whyWallValuesJump(setting, end));
  note(whyRoundingHarms(*setting.base));
  const std::stop_token& stop = setting.workers.stop();
  note(whyOutlinesAreWelded(problem, *setting.base));
  // A mesh that is made from shapes follows the media.
  if ((problem.mesh.grid || problem.domain.mesh) && !problem.media.empty())
    note(whyMediaAreMoved(problem, *setting.base, chordOfCurves(problem, stop)));
  note(whyWallsAreMoved(problem, *setting.base, stop));
}

}  // namespace wavebound
