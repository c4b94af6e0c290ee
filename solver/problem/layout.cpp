#include "solver/problem/layout.h"

#include "solver/base/errors.h"
#include "solver/problem/base_mesh.h"
#include "solver/problem/media.h"
#include "solver/problem/wall_picker.h"
#include "solver/problem/wave_data.h"

namespace wavebound {
namespace {

[[noreturn]] void refuseIdleWall(const Wall& wall, std::size_t entry) {
  throw InputError(keyOfWall(entry),
                   isBlank(wall.where)
                       ? "This entry picks no wall: no part of it lies on the domain's boundary. Remove it."
                       : "This entry picks no wall: where is 0 at the middle of every boundary edge that it "
                         "could pick. Widen it, as in x > 0.999 for the side x = 1, or remove the entry.");
}

Layout wallsOfSides(const Problem& problem, const Mesh& base, double chord, const std::stop_token& stop) {
  if (problem.walls.empty()) return {};
  const WallPicker picker(problem, chord, boundingBox(base));
  const std::vector<int> opposite = oppositeSides(base);
  Layout layout{.walls = std::vector(opposite.size(), WallKind::fixed),
                .entries = std::vector(opposite.size(), -1)};
  for (const Wall& wall : problem.walls) layout.hasValue.push_back(isDriven(wall));
  bool driven = false;
  std::vector<bool> used(problem.walls.size());
  for (int side = 0; side < std::ssize(opposite); ++side) {
    if (opposite[side] >= 0) continue;
    throwIfCancelled(stop);
    const Segment edge{base.vertices[base.corners[side]], base.vertices[base.corners[base.nextSide(side)]]};
    layout.walls[side] = picker.kindOf(edge);
    layout.entries[side] = picker.entryAt(edge, 0.5);
    driven = driven || layout.drive(side) >= 0;
    for (std::size_t entry = 0; entry < used.size(); ++entry)
      used[entry] = used[entry] || picker.picks(entry, edge);
  }
  for (std::size_t entry = 0; entry < used.size(); ++entry) {
    if (!used[entry]) refuseIdleWall(problem.walls[entry], entry);
  }
  if (std::ranges::count(layout.walls, WallKind::fixed) == std::ssize(opposite)) layout.walls = {};
  return driven ? layout : Layout{std::move(layout.walls)};
}

}  // namespace

Layout layOut(const Problem& problem, const Mesh& base, const std::stop_token& stop) {
  if (problem.walls.empty() && problem.media.empty()) return {};
  const double chord = chordOfCurves(problem, stop);
  CellMedia media = mediaOfCells(problem, base, chord, stop);
  for (std::size_t index = 0; index < media.picks.size(); ++index) {
    if (media.picks[index]) continue;
    throw InputError(keyOfMedium(index),
                     "This medium picks nothing: it holds the centre of no cell. Move it into the domain, "
                     "make it larger, or remove it.");
  }
  Layout layout = wallsOfSides(problem, base, chord, stop);
  layout.media = std::move(media.ofCell);
  return layout;
}

}  // namespace wavebound
