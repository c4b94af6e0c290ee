#include "solver/guarantee/lipschitz.h"

#include "solver/base/errors.h"

#include "solver/formula/interval.h"
#include "solver/geometry/loops.h"

namespace wavebound {
namespace {

constexpr int halvings = 28;
constexpr std::size_t mostSuspects = 200;

/// A slope is taken to be unbounded once it is this many times the steepest one across larger boxes.
constexpr double steepening = 2;
constexpr int firstHalvingJudged = 15;

class Outline {
 public:
  explicit Outline(const Mesh& mesh) {
    const std::vector<int> opposite = oppositeSides(mesh);
    for (int side = 0; side < static_cast<int>(opposite.size()); ++side) {
      if (opposite[side] >= 0) continue;
      segments_.push_back(
          {mesh.vertices[mesh.corners[side]], mesh.vertices[mesh.corners[mesh.nextSide(side)]]});
    }
  }

  bool contains(Point point) const {
    int winding = 0;
    for (const Segment& segment : segments_) winding += windingShare(segment, point);
    return winding != 0;
  }

  bool meets(const Box& box) const {
    const Point centre = midpoint(box.low, box.high);
    return contains(centre) || std::any_of(segments_.begin(), segments_.end(), [&](const Segment& segment) {
             return distanceToSegment(centre, segment.from, segment.to) <= box.diagonal() / 2;
           });
  }

 private:
  std::vector<Segment> segments_;
};

std::array<Point, 4> cornersOf(const Box& box) {
  return {box.low, Point{box.high.x, box.low.y}, box.high, Point{box.low.x, box.high.y}};
}

bool provedLipschitz(const Formula& a, const Box& box) {
  return enclose(a, {box.low.x, box.high.x}, {box.low.y, box.high.y}, {}).lipschitz;
}

/// So that the slopes on both sides of a switch are seen, and those next to the boundary.
Box withNeighbours(const Box& box) { return {2 * box.low - box.high, 2 * box.high - box.low}; }

/// The range of a over the box's corners in the domain, per length.
double slopeAcross(const Formula& a, const Box& box, const Outline& domain) {
  Interval range{std::numeric_limits<double>::infinity(), 0};
  for (const Point corner : cornersOf(box)) {
    if (!domain.contains(corner)) continue;
    const double value = a(corner.x, corner.y, 0);
    range = {std::min(range.low, value), std::max(range.high, value)};
  }
  constexpr double rounding = 1e-13;
  return std::max(0.0, range.high * (1 - rounding) - range.low) / box.diagonal();
}

}  // namespace

// Interval arithmetic clears most of the domain. The boxes that hold a switch, a pole or a root are halved
// again and again, and across a jump or a cusp their slopes grow without limit.
std::optional<Point> findUnboundedSlope(const Formula& a, const Mesh& mesh, const std::stop_token& stop) {
  Box whole = boundingBox(mesh);
  if (provedLipschitz(a, whole)) return std::nullopt;
  // Uneven margins keep the corners of the boxes off the boundary, and off switches at round coordinates.
  const Point margin = 1e-9 * (whole.high - whole.low);
  whole = {whole.low + margin, whole.high - 1.618 * margin};
  const Outline domain(mesh);
  std::vector<Box> suspects{whole};
  double steepest = 0;
  for (int halving = 1; halving <= halvings; ++halving) {
    throwIfCancelled(stop);
    std::vector<Box> parts;
    const std::size_t kept = std::min(suspects.size(), mostSuspects);
    for (std::size_t i = 0; i < kept; ++i) {
      const Box& box = suspects[i * suspects.size() / kept];
      for (const Point corner : cornersOf(box)) {
        Box part;
        part.include(corner);
        part.include(midpoint(box.low, box.high));
        if (!provedLipschitz(a, withNeighbours(part)) && domain.meets(part)) parts.push_back(part);
      }
    }
    for (const Box& part : parts) {
      const double slope = slopeAcross(a, part, domain);
      if (halving < firstHalvingJudged) steepest = std::max(steepest, slope);
      if (slope > steepening * steepest) return midpoint(part.low, part.high);
    }
    suspects = std::move(parts);
  }
  return std::nullopt;
}

}  // namespace wavebound
