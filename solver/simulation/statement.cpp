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

/// A point of the edge, between these shares of it, where `where` may give it another kind of wall.
std::optional<Point> changeWithin(const Segment& edge, Interval shares, Ranges& where,
                                  const WallPicker& picker) {
  struct Part {
    Interval shares;
    double urgency = 0;
    int depth = 0;
  };
  std::optional<Point> change;
  int budget = 2000;
  const auto cut = [&](const Part& part, const auto& keep) {
    const Point end = along(edge, part.shares.high);
    const Enclosure truth = where.onClosed({{along(edge, part.shares.low), end, end}, 3, {}});
    const double middle = part.shares.middle();
    if (picker.ruleAt(edge, middle) != picker.ruleAt(edge, 0.5) || --budget < 0) change = along(edge, middle);
    if (truth.values.least() > 0 || truth.values.largest() == 0 || part.shares.width() < 1e-13) return;
    keep({{part.shares.low, middle}, part.shares.width()});
    keep({{middle, part.shares.high}, part.shares.width()});
  };
  branchAndBound<Part>(
      {{shares}}, [&](const auto& /*parts*/) { return change.has_value(); }, cut);
  return change;
}

Reason whyWallsAreMoved(const Problem& problem, const Mesh& mesh, double chord) {
  const WallPicker picker(problem, chord, boundingBox(mesh));
  const std::vector<int> opposite = oppositeSides(mesh);
  const auto edgeOf = [&](int side) {
    return Segment{mesh.vertices[mesh.corners[side]], mesh.vertices[mesh.corners[mesh.nextSide(side)]]};
  };
  // As in a mesh that is made from shapes, x > 0.999 means a side, and no sliver of its neighbours.
  std::vector<Interval> shares(opposite.size(), {1e-12, 1 - 1e-12});
  for (int side = 0; side < std::ssize(opposite); ++side) {
    if (opposite[side] >= 0) continue;
    const int next = nextBoundarySide(mesh, opposite, side);
    if (isCorner(edgeOf(side), edgeOf(next)))
      std::tie(shares[side].high, shares[next].low) = std::pair(0.75, 0.25);
  }
  for (std::size_t entry = 0; entry < problem.walls.size(); ++entry) {
    if (isBlank(problem.walls[entry].where)) continue;
    Ranges where(compileFormula(problem, keyOfWall(entry) + ".where", problem.walls[entry].where));
    for (int side = 0; side < std::ssize(opposite); ++side) {
      const std::optional<Point> place =
          opposite[side] < 0 ? changeWithin(edgeOf(side), shares[side], where, picker) : std::nullopt;
      if (!place) continue;
      return "The kind of wall changes within an edge of the mesh near " + describe(*place) +
             ", so another wall is solved than the one that is written. Let it change at a vertex" +
             (problem.domain.mesh ? "." : ", or give a mesh size instead of a grid.");
    }
  }
  return std::nullopt;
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
  } else {
    warning = checkStartOnWalls(setting);
  }
  note(whyWallValuesJump(setting, end));
  // A mesh that is made from shapes follows the media and the walls.
  if ((!problem.mesh.grid && !problem.domain.mesh) || (problem.media.empty() && problem.walls.empty()))
    return;
  const double chord = chordOfCurves(problem, setting.workers.stop());
  note(whyMediaAreMoved(problem, *setting.base, chord));
  note(whyWallsAreMoved(problem, *setting.base, chord));
}

}  // namespace wavebound
