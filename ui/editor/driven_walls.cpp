#include "ui/editor/driven_walls.h"

#include <map>

#include "solver/base/errors.h"
#include "solver/geometry/region.h"
#include "solver/problem/base_mesh.h"
#include "solver/problem/wall_picker.h"
#include "solver/problem/wave_data.h"
#include "ui/base/number_text.h"
#include "ui/document/domain_edits.h"
#include "ui/editor/placed_data.h"
#include "ui/editor/wall_edits.h"

namespace wavebound {
namespace {

/// Where a wall's entry holds.
struct Stretch {
  double length = 0;
  std::vector<Point> restingEnds;
};

std::vector<Segment> boundaryOf(const Mesh& mesh) {
  const std::vector<int> opposite = oppositeSides(mesh);
  std::vector<Segment> edges;
  for (int side = 0; side < std::ssize(opposite); ++side) {
    if (opposite[side] < 0)
      edges.push_back({mesh.vertices[mesh.corners[side]], mesh.vertices[mesh.corners[mesh.nextSide(side)]]});
  }
  return edges;
}

/// Throws InputError.
Stretch stretchOf(const Problem& problem, std::size_t entry) {
  const Box box = boundingBox(problem.domain);
  const double chord = chordOfCurves(problem);
  const WallPicker picker(problem, chord, box);
  const double step = box.diagonal() / 50;
  const std::vector<Segment> edges =
      problem.domain.mesh
          ? boundaryOf(*problem.domain.mesh)
          : segmentsOf(picker.withChangesMarked(combine(problem.domain.shapes, chord), step).loops);

  // A straight wave runs along a free wall. An open one spoils it, but only a shaken wall is torn by that.
  const bool shaken = problem.walls[entry].kind == WallKind::fixed;
  Stretch stretch;
  std::map<std::pair<double, double>, std::pair<bool, bool>> ownAndResting;
  for (const Segment& edge : edges) {
    const bool isOwn = std::cmp_equal(picker.entryAt(edge, 0.5), entry);
    if (isOwn) stretch.length += length(edge.to - edge.from);
    for (const Point end : {edge.from, edge.to}) {
      const WallKind kind = picker.kindOf(edge);
      auto& [touched, rests] = ownAndResting[{end.x, end.y}];
      touched = touched || isOwn;
      rests = rests || (!isOwn && (kind == WallKind::fixed || (shaken && kind == WallKind::open)));
    }
  }
  for (const auto& [at, state] : ownAndResting) {
    if (state.first && state.second)
      stretch.restingEnds.push_back({rounded(at.first, 13), rounded(at.second, 13)});
  }
  return stretch;
}

/// A factor for each resting end, which vanishes there to the fourth order.
std::string taperOf(const Problem& problem, std::size_t entry) {
  try {
    const Stretch stretch = stretchOf(problem, entry);
    std::string factors;
    const auto ends = static_cast<double>(std::max<std::size_t>(2, stretch.restingEnds.size()));
    for (const Point end : stretch.restingEnds)
      factors += " * (1-" + gaussian(end, 0.4 * stretch.length / ends) + ")^2";
    return factors;
  } catch (const InputError&) {
    return {};  // the preview shows the fault
  }
}

}  // namespace

void driveWall(Problem& problem, Wall wall) {
  const Problem before = problem;
  setWall(problem.walls, wall);
  dropDeadSliders(problem, before);
  const Box box = boundingBox(problem.domain);
  wall.value = wallFormula(problem, wall.kind, midpoint(box.low, box.high));
  setWall(problem.walls, wall);
  problem.walls.back().value += taperOf(problem, problem.walls.size() - 1);
}

void refitDrivenWalls(Problem& problem, const Problem& before) {
  std::map<std::string, std::string> untapered;
  for (std::size_t entry = 0; entry < before.walls.size(); ++entry) {
    const std::string& value = before.walls[entry].value;
    if (isBlank(value) || value == exactValue) continue;
    const std::string taper = taperOf(before, entry);
    if (!value.ends_with(taper)) continue;
    const std::string head = value.substr(0, value.size() - taper.size());
    if (endsInSmoothStart(head)) untapered[value] = head;
  }
  for (std::size_t entry = 0; entry < problem.walls.size(); ++entry) {
    if (const auto found = untapered.find(problem.walls[entry].value); found != untapered.end())
      problem.walls[entry].value = found->second + taperOf(problem, entry);
  }
}

}  // namespace wavebound
