#pragma once

#include <vector>

#include "solver/geometry/box_tree.h"
#include "solver/geometry/loops.h"

namespace wavebound {

/// Segments, with quick answers on what lies along them and, if they form loops, inside them.
class SegmentIndex {
 public:
  explicit SegmentIndex(std::vector<Segment> segments);

  const std::vector<Segment>& segments() const { return segments_; }

  /// Whether the segments wind round the point.
  bool encloses(Point point) const;

  /// Whether a short edge runs along the segments, and does not just cross or touch them.
  bool carries(const Segment& edge, double tolerance) const;

  /// Calls `visit(index)` for every segment within `margin` of the edge, and for few others.
  template <class Visit>
  void near(const Segment& edge, double margin, const Visit& visit) const {
    tree_.near(edge.from, edge.to, margin, visit);
  }

 private:
  std::vector<Segment> segments_;
  BoxTree tree_;
  Box box_;
};

/// The point at this share of the way along a segment.
inline Point along(const Segment& segment, double share) {
  return segment.from + share * (segment.to - segment.from);
}

}  // namespace wavebound
