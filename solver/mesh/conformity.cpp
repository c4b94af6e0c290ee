#include "solver/mesh/conformity.h"

#include <utility>

#include "solver/base/errors.h"
#include "solver/geometry/box_tree.h"
#include "solver/geometry/loops.h"

namespace wavebound {
namespace {

[[noreturn]] void refuseOverlap(Point place) {
  throw InputError("",
                   "Cells overlap near " + formatPoint(place) +
                       ". Mesh each part of the domain once; if surfaces lie on each other, cut one out of "
                       "the other before meshing.");
}

/// Whether a boundary node lies within `side`. A file's rounding may have put it a little off; then it hangs
/// only if its edge runs back along the side from a shared end, since a thin slit looks the same otherwise.
bool hangs(Point node, Point neighbour, const Segment& side, double tolerance) {
  const double margin = 1e-4 * length(side.to - side.from);
  if (length(node - side.from) <= margin || length(node - side.to) <= margin) return false;
  const double distance = distanceToSegment(node, side.from, side.to);
  return distance <= std::min(tolerance / 2, margin) || (distance <= margin && neighbour == side.from);
}

}  // namespace

void requireConforming(const Mesh& mesh) {
  const std::vector<int> opposite = oppositeSides(mesh);
  std::vector<std::pair<int, int>> ends;
  for (int side = 0; side < std::ssize(opposite); ++side) {
    if (opposite[side] < 0) ends.emplace_back(mesh.corners[side], mesh.corners[mesh.nextSide(side)]);
  }
  std::sort(ends.begin(), ends.end());
  if (const auto twice = std::adjacent_find(ends.begin(), ends.end()); twice != ends.end()) {
    refuseOverlap(midpoint(mesh.vertices[twice->first], mesh.vertices[twice->second]));
  }

  std::vector<Segment> boundary;
  std::vector<Box> boxes;
  for (const auto& [from, to] : ends) {
    boundary.push_back({mesh.vertices[from], mesh.vertices[to]});
    boxes.push_back(boxAround(mesh.vertices[from], mesh.vertices[to]));
  }
  const BoxTree tree(boxes);
  const Box box = boundingBox(mesh);
  const double tolerance = coincidenceTolerance(box);
  for (const Segment& side : boundary) {
    tree.near(side.from, side.to, 1e-4 * length(side.to - side.from), [&](int index) {
      const Segment& other = boundary[index];
      if (hangs(other.from, other.to, side, tolerance)) {
        throw InputError("",
                         "There is a hanging node at " + formatPoint(other.from) +
                             ": it lies within a side of another cell. Export a conforming mesh, in which "
                             "neighbouring cells share whole sides.");
      }
      if (const auto place = crossing(side, other, tolerance)) refuseOverlap(*place);
    });
  }

  // No boundaries cross, but a whole piece may still lie on another.
  const std::vector<int> piece = labelPieces(mesh, opposite);
  for (int cell = 0, next = 0; cell < mesh.cellCount(); ++cell) {
    if (piece[cell] != next) continue;
    ++next;
    const Point centre = cellCentre(mesh, cell);
    int cover = 0;
    tree.near(centre, {box.high.x, centre.y}, tolerance,
              [&](int index) { cover += windingShare(boundary[index], centre); });
    if (cover > 1) refuseOverlap(centre);
  }
}

}  // namespace wavebound
