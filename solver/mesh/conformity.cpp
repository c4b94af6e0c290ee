#include "solver/mesh/conformity.h"

#include <tuple>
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
                       "the other. " +
                       adviceOnJoining);
}

/// Whether a boundary node lies within `side`. A file's rounding may have put it a little off; then it hangs
/// only if its edge runs back along the side from a shared end, since a thin slit looks the same otherwise.
bool hangs(Point node, Point neighbour, const Segment& side, double tolerance) {
  const double margin = 1e-4 * length(side.to - side.from);
  if (length(node - side.from) <= margin || length(node - side.to) <= margin) return false;
  const double distance = distanceToSegment(node, side.from, side.to);
  return distance <= std::min(tolerance / 2, margin) || (distance <= margin && neighbour == side.from);
}

/// The point of `other` that is straight in front of the middle of `side`, or behind it, if it runs against
/// it.
std::optional<Point> facingPoint(const Segment& side, const Segment& other) {
  const Point along = side.to - side.from;
  const Point middle = midpoint(side.from, side.to);
  const double from = dot(other.from - middle, along);
  const double to = dot(other.to - middle, along);
  const double slack = 1e-6 * dot(along, along);
  if (from < -slack || to > slack || from - to < 0.7 * length(along) * length(other.to - other.from))
    return std::nullopt;
  return other.from + from / (from - to) * (other.to - other.from);
}

/// How far the point lies to the left of the line, where a side's cell is.
double depthBehind(Point from, Point to, Point point) {
  return cross(to - from, point - from) / length(to - from);
}

bool liesWithin(const Mesh& mesh, int cell, Point point, double tolerance) {
  const int corners = mesh.cornersPerCell();
  for (int at = 0; at < corners; ++at) {
    if (depthBehind(mesh.corner(cell, at), mesh.corner(cell, (at + 1) % corners), point) <= tolerance)
      return false;
  }
  return true;
}

/// Two banks that were meshed apart differ by the sag of a chord: at most this share, for a quarter circle.
constexpr double widestSliver = 0.22;

/// Refuses a sliver that two cells cover, and finds one that none does. Within one piece a narrow gap may be
/// a slit that is meant: it counts only if a file's rounding explains it, or if the far bank meets both ends
/// of the side.
std::optional<Point> findSeam(const Mesh& mesh, const std::vector<int>& piece,
                              const std::vector<Segment>& boundary, const std::vector<int>& cellOfSide,
                              const BoxTree& tree, double tolerance) {
  constexpr double roundingShare = 1e-4;
  std::optional<Point> seam;
  for (int at = 0; at < std::ssize(boundary); ++at) {
    const Segment& side = boundary[at];
    const Point along = side.to - side.from;
    double gap = widestSliver * length(along);
    int facing = -1;
    std::array<bool, 2> turnsBack{};
    tree.near(side.from, side.to, gap, [&](int index) {
      const Segment& other = boundary[index];
      if (dot(other.to - other.from, along) >= 0) return;
      turnsBack[0] |= other.to == side.from;
      turnsBack[1] |= other.from == side.to;
      const std::optional<Point> point = facingPoint(side, other);
      if (!point) return;
      if (liesWithin(mesh, cellOfSide[at], *point, tolerance)) refuseOverlap(*point);
      const double ahead = -depthBehind(side.from, side.to, *point);
      if (ahead > tolerance && ahead < gap) std::tie(gap, facing) = std::pair(ahead, index);
    });
    if (facing < 0 || seam) continue;
    if (piece[cellOfSide[at]] != piece[cellOfSide[facing]] || gap < roundingShare * length(along) ||
        (turnsBack[0] && turnsBack[1]))
      seam = midpoint(side.from, side.to);
  }
  return seam;
}

}  // namespace

std::optional<Point> requireConforming(const Mesh& mesh) {
  const std::vector<int> opposite = oppositeSides(mesh);
  std::vector<std::pair<std::array<int, 2>, int>> sides;  // the ends and the cell
  for (int side = 0; side < std::ssize(opposite); ++side) {
    if (opposite[side] >= 0) continue;
    sides.push_back({{mesh.corners[side], mesh.corners[mesh.nextSide(side)]}, side / mesh.cornersPerCell()});
  }
  std::sort(sides.begin(), sides.end());

  std::vector<Segment> boundary;
  std::vector<int> cellOfSide;
  std::vector<Box> boxes;
  for (std::size_t at = 0; at < sides.size(); ++at) {
    const Segment side{mesh.vertices[sides[at].first[0]], mesh.vertices[sides[at].first[1]]};
    if (at > 0 && sides[at].first == sides[at - 1].first) refuseOverlap(midpoint(side.from, side.to));
    boundary.push_back(side);
    cellOfSide.push_back(sides[at].second);
    boxes.push_back(boxAround(side.from, side.to));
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
                             "neighbouring cells share whole sides. " +
                             adviceOnJoining);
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
  return findSeam(mesh, piece, boundary, cellOfSide, tree, tolerance);
}

}  // namespace wavebound
