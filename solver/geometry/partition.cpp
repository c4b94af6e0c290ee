#include "solver/geometry/partition.h"

#include <set>

#include "solver/base/errors.h"
#include "solver/geometry/segment_index.h"

namespace wavebound {
namespace {

/// The ends and crossings of several outlines. Of those that coincide, the earliest outline's is kept.
std::vector<Point> junctionsOf(const std::vector<SegmentIndex>& outlines, double tolerance,
                               const std::stop_token& stop) {
  std::vector<Point> points;
  for (std::size_t first = 0; first < outlines.size(); ++first) {
    for (const Segment& edge : outlines[first].segments()) points.push_back(edge.from);
    for (std::size_t second = first + 1; second < outlines.size(); ++second) {
      throwIfCancelled(stop);
      for (const Segment& other : outlines[second].segments()) {
        outlines[first].near(other, tolerance, [&](int index) {
          if (const auto place = crossing(outlines[first].segments()[index], other, tolerance))
            points.push_back(*place);
        });
      }
    }
  }
  const std::vector<int> standIns = representatives(points, tolerance);
  std::vector<Point> distinct;
  for (int at = 0; at < std::ssize(points); ++at) {
    if (standIns[at] == at) distinct.push_back(points[at]);
  }
  return distinct;
}

class Junctions {
 public:
  Junctions(std::vector<Point> points, double tolerance)
      : points_(std::move(points)), tree_(points_), tolerance_(tolerance) {}

  Point operator[](int index) const { return points_[index]; }

  /// Those on the segment, from its start to its end.
  std::vector<int> on(const Segment& segment) const {
    std::vector<int> found;
    tree_.near(segment.from, segment.to, 2 * tolerance_, [&](int index) {
      if (distanceToSegment(points_[index], segment.from, segment.to) <= 2 * tolerance_)
        found.push_back(index);
    });
    std::ranges::sort(
        found, {}, [&](int index) { return dot(points_[index] - segment.from, segment.to - segment.from); });
    return found;
  }

 private:
  std::vector<Point> points_;
  BoxTree tree_;
  double tolerance_;
};

}  // namespace

Partition partition(const Region& region, const std::vector<Region>& patches, const std::stop_token& stop) {
  if (patches.empty()) return {region, {}};
  const double tolerance = coincidenceTolerance(boundingBox(region));
  std::vector<SegmentIndex> outlines{SegmentIndex(segmentsOf(region.loops))};
  for (const Region& patch : patches) outlines.emplace_back(segmentsOf(patch.loops));
  const Junctions junctions(junctionsOf(outlines, tolerance, stop), tolerance);

  Partition result;
  std::set<std::pair<int, int>> drawn;
  std::set<int> ends;
  for (auto outline = outlines.begin(); outline != outlines.end(); ++outline) {
    for (const Segment& edge : outline->segments()) {
      throwIfCancelled(stop);
      const std::vector<int> chain = junctions.on(edge);
      for (std::size_t at = 1; at < chain.size(); ++at) {
        const Segment piece{junctions[chain[at - 1]], junctions[chain[at]]};
        const auto covers = [&](const SegmentIndex& other) { return other.encloses(along(piece, 0.5)); };
        const bool isBoundary = outline == outlines.begin();
        if (!isBoundary && (!covers(outlines.front()) || std::any_of(outline + 1, outlines.end(), covers)))
          continue;
        if (!drawn.emplace(std::minmax(chain[at - 1], chain[at])).second || isBoundary) continue;
        result.interfaces.push_back(piece);
        ends.insert({chain[at - 1], chain[at]});
      }
    }
  }

  for (const Loop& loop : region.loops) {
    Loop& cut = result.region.loops.emplace_back();
    for (const Segment& edge : segmentsOf({loop})) {
      cut.push_back(edge.from);
      const std::vector<int> chain = junctions.on(edge);
      for (std::size_t at = 1; at + 1 < chain.size(); ++at) {
        if (ends.contains(chain[at])) cut.push_back(junctions[chain[at]]);
      }
    }
  }
  return result;
}

}  // namespace wavebound
