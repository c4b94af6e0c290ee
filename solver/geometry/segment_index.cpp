#include "solver/geometry/segment_index.h"

namespace wavebound {
namespace {

std::vector<Box> boxesOf(const std::vector<Segment>& segments) {
  std::vector<Box> boxes;
  boxes.reserve(segments.size());
  for (const auto& [from, to] : segments) boxes.push_back(boxAround(from, to));
  return boxes;
}

}  // namespace

SegmentIndex::SegmentIndex(std::vector<Segment> segments)
    : segments_(std::move(segments)), tree_(boxesOf(segments_)) {
  for (const auto& [from, to] : segments_) {
    box_.include(from);
    box_.include(to);
  }
}

bool SegmentIndex::encloses(Point point) const {
  if (point.x < box_.low.x || point.x > box_.high.x || point.y < box_.low.y || point.y > box_.high.y)
    return false;
  int winding = 0;
  near({point, {box_.high.x, point.y}}, coincidenceTolerance(box_),
       [&](int index) { winding += windingShare(segments_[index], point); });
  return winding != 0;
}

bool SegmentIndex::carries(const Segment& edge, double tolerance) const {
  const auto touches = [&](Point point) {
    bool found = false;
    near({point, point}, tolerance, [&](int index) {
      found = found || distanceToSegment(point, segments_[index].from, segments_[index].to) <= tolerance;
    });
    return found;
  };
  return touches(along(edge, 0.5)) && touches(along(edge, 0.25)) && touches(along(edge, 0.75));
}

}  // namespace wavebound
