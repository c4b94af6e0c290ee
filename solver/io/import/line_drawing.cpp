// Chains loose lines into loops.
#include "solver/base/errors.h"
#include "solver/base/text.h"
#include "solver/io/import/outlines.h"
#include "solver/io/import/overshoots.h"

namespace wavebound::importing {
namespace {

std::vector<Point> endsOf(const std::vector<Segment>& segments) {
  std::vector<Point> ends;
  for (const Segment& segment : segments) ends.insert(ends.end(), {segment.from, segment.to});
  return ends;
}

/// For each end, the number of segments that end there; 0 for a segment without length.
std::vector<int> degreesOf(const std::vector<Point>& ends, double tolerance) {
  const std::vector<int> node = representatives(ends, tolerance);
  std::vector<int> uses(ends.size());
  for (std::size_t end = 0; end < ends.size(); ++end) uses[node[end]] += node[end] != node[end ^ 1] ? 1 : 0;
  std::vector<int> degrees(ends.size());
  for (std::size_t end = 0; end < ends.size(); ++end)
    degrees[end] = node[end] != node[end ^ 1] ? uses[node[end]] : 0;
  return degrees;
}

std::vector<int> looseEnds(const std::vector<Point>& ends, double tolerance) {
  const std::vector<int> degrees = degreesOf(ends, tolerance);
  std::vector<int> loose;
  for (int end = 0; end < std::ssize(ends); ++end) {
    if (degrees[end] == 1) loose.push_back(end);
  }
  return loose;
}

/// A centre line through the vertices of a hole would tie it to the outline, as if it were a face like any
/// other. Such lines end in the open or on other lines, and the silhouette is the same without them.
std::vector<Loop> withoutCentreLines(const std::vector<Segment>& segments, std::vector<Loop> loops) {
  const std::vector<Point> ends = endsOf(segments);
  const double tolerance = coincidenceTolerance(boundingBox(ends));
  const std::vector<int> degrees = degreesOf(ends, tolerance);
  std::vector<Segment> kept;
  for (std::size_t at = 0; at < segments.size(); ++at) {
    if (degrees[2 * at] % 2 == 0 || degrees[2 * at + 1] % 2 == 0) kept.push_back(segments[at]);
  }
  if (kept.size() == segments.size()) return loops;
  const auto silhouette = [](std::vector<Loop> borders) {
    std::erase_if(borders, [](const Loop& loop) { return signedArea(loop) > 0; });
    return area(fill(borders, FillRule::nonZero));
  };
  std::vector<Loop> pruned = traceFaces(kept, tolerance);
  return silhouette(pruned) > (1 - 1e-9) * silhouette(loops) ? pruned : loops;
}

/// Pairs of loose ends, of different segments, that lie within `reach` of each other.
std::vector<std::pair<int, int>> gaps(const std::vector<Point>& ends, double tolerance, double reach) {
  const std::vector<int> loose = looseEnds(ends, tolerance);
  std::vector<Point> places;
  places.reserve(loose.size());
  for (const int end : loose) places.push_back(ends[end]);
  const std::vector<int> partner = representatives(places, reach);
  std::vector<std::pair<int, int>> pairs;
  for (std::size_t at = 0; at < loose.size(); ++at) {
    if (loose[at] / 2 != loose[partner[at]] / 2) pairs.emplace_back(loose[at], loose[partner[at]]);
  }
  return pairs;
}

double largestArea(const std::vector<Loop>& loops) {
  double largest = 0;
  for (const Loop& loop : loops) largest = std::max(largest, std::abs(signedArea(loop)));
  return largest;
}

double totalArea(const std::vector<Loop>& loops) {
  double total = 0;
  for (const Loop& loop : loops) total += std::abs(signedArea(loop));
  return total;
}

/// With the outermost line open, its holes would pass for the domain.
void requireOutermostClosed(const std::vector<Segment>& segments, double closedArea, const Box& box) {
  const std::vector<Point> ends = endsOf(segments);
  const double tolerance = coincidenceTolerance(box);
  std::vector<Segment> bridged = segments;
  for (const auto& [one, other] : gaps(ends, tolerance, box.diagonal() / 10)) {
    bridged.push_back({ends[one], ends[other]});
  }
  if (bridged.size() == segments.size()) return;
  const std::vector<Loop> loops = traceFaces(bridged, tolerance);
  const BoxTree bridges(boxesOf({bridged.begin() + std::ssize(segments), bridged.end()}));
  for (const Loop& loop : loops) {
    if (std::abs(signedArea(loop)) <= 1.01 * closedArea) continue;
    for (const Segment& edge : segmentsOf({loop})) {
      const Point middle = midpoint(edge.from, edge.to);
      bridges.near(middle, middle, tolerance, [&](int index) {
        const Segment& gap = bridged[segments.size() + index];
        if (distanceToSegment(middle, gap.from, gap.to) > tolerance) return;
        throw InputError("", "The outline has a gap between " + formatPoint(gap.to) + " and " +
                                 formatPoint(gap.from) + ". Join the two ends.");
      });
    }
  }
}

}  // namespace

std::vector<Loop> closedLoops(std::vector<Segment>& segments, std::vector<std::string>& notes) {
  if (segments.empty())
    throw InputError("", "The file has no lines that could enclose a domain. Add the outline.");
  std::vector<Point> ends = endsOf(segments);
  requireInRange(ends);
  const Box box = boundingBox(ends);
  requireWorkable(box);
  const double tolerance = coincidenceTolerance(box);
  double widestGap = 0;
  for (const double reach : {1e-6, 1e-3}) {
    for (const auto& [end, partner] : gaps(ends, tolerance, reach * box.diagonal())) {
      widestGap = std::max(widestGap, length(ends[end] - ends[partner]));
      ends[end] = ends[partner];
      (end % 2 == 0 ? segments[end / 2].from : segments[end / 2].to) = ends[end];
    }
  }
  if (widestGap > 1e-6 * box.diagonal()) {
    notes.push_back("Closed gaps of up to " + formatNumber(widestGap, 2) + " between the ends of lines.");
  }

  std::vector<Loop> loops = traceFaces(segments, tolerance);
  // Trimming counts only if it closes something.
  if (std::vector<Segment> cut = withoutOvershoots(segments, loops); cut.size() > 2) {
    if (std::vector<Loop> more = traceFaces(cut, tolerance);
        totalArea(more) > (1 + 1e-9) * totalArea(loops)) {
      notes.emplace_back("Trimmed lines that overshoot their corners.");
      segments = std::move(cut);
      ends = endsOf(segments);
      loops = std::move(more);
    }
  }
  requireOutermostClosed(segments, largestArea(loops), box);
  const std::vector<int> loose = looseEnds(ends, tolerance);
  const std::string place = formatPoint(ends[loose.empty() ? 0 : loose.front()]);
  if (loops.empty()) throw InputError("", "No outline is closed: a line ends at " + place + ". Join it up.");
  if (!loose.empty())
    notes.push_back("Left out lines that close no outline, such as the one that ends at " + place + ".");
  return loops;
}

std::vector<Shape> enclosedShapes(std::vector<Segment> segments, std::vector<std::string>& notes) {
  const auto isFace = [](const Loop& loop) { return signedArea(loop) > 0; };
  std::vector<Loop> borders = closedLoops(segments, notes);
  if (2 * std::count_if(borders.begin(), borders.end(), isFace) > std::ssize(borders)) {
    notes.emplace_back("Left out lines that only divide the domain.");
    borders = withoutCentreLines(segments, std::move(borders));
  }
  std::erase_if(borders, isFace);
  noteCrossing(borders, notes);
  std::vector<Loop> simple;
  for (Loop& border : borders) {
    if (selfCrossings(border).empty()) {
      simple.push_back(std::move(border));
      continue;
    }
    const Region region = fill({border}, FillRule::nonZero);
    simple.insert(simple.end(), region.loops.begin(), region.loops.end());
  }
  return nestedShapes(simple);
}

}  // namespace wavebound::importing
