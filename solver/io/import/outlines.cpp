#include "solver/io/import/outlines.h"

#include "solver/base/errors.h"
#include "solver/base/limits.h"
#include "solver/base/text.h"

namespace wavebound::importing {
namespace {

[[noreturn]] void refuseScale() {
  throw InputError(
      "",
      "The outline has no extent, or is too large, too small or too far from the origin to compute "
      "with. Check its coordinates and units.");
}

std::vector<Box> boxesOf(const std::vector<Segment>& segments) {
  std::vector<Box> boxes;
  boxes.reserve(segments.size());
  for (const Segment& segment : segments) boxes.push_back(boxAround(segment.from, segment.to));
  return boxes;
}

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

Shape shapeOf(Loop loop, Operation operation) {
  const Box box = boundingBox(loop);
  const auto isCorner = [&](Point p) {
    return (p.x == box.low.x || p.x == box.high.x) && (p.y == box.low.y || p.y == box.high.y);
  };
  if (loop.size() == 4 && std::all_of(loop.begin(), loop.end(), isCorner) &&
      std::abs(signedArea(loop)) > 0.75 * box.width() * box.height()) {
    return {Rectangle{box.low, box.high}, operation};
  }
  if (signedArea(loop) < 0) std::reverse(loop.begin() + 1, loop.end());
  return {Polygon{std::move(loop)}, operation};
}

}  // namespace

void requireFewVertices(std::int64_t count) {
  if (count <= limits::outlineVertices) return;
  throw InputError("", "The outline passes the limit of " + formatCount(limits::outlineVertices) +
                           " vertices. Simplify it, or delete what is not part of the domain.");
}

void requireSmallDrawing(std::size_t bytes) {
  if (bytes <= limits::drawingBytes) return;
  throw InputError("", "The drawing passes the limit of " + formatCount(limits::drawingBytes >> 20) +
                           " MiB. Save only the outline, without pictures or other layers, and simplify it.");
}

void requireInRange(const std::vector<Point>& points) {
  for (const Point point : points) {
    if (!(std::abs(point.x) + std::abs(point.y) < 1e30)) refuseScale();
  }
}

Flattener::Flattener(const Box& drawing) : size_(drawing.diagonal()) {
  if (!hasWorkableScale(drawing)) refuseScale();
}

std::vector<Point> Flattener::operator()(const Path& path) {
  std::vector<Point> points = path.vertices(size_, vertices_);
  vertices_ += points.size();
  if (const auto shape = path.roundShape())
    round_.emplace(fingerprint({points.begin() + 1, points.end()}), *shape);
  return points;
}

Flattener::Fingerprint Flattener::fingerprint(const Loop& loop) {
  const Box box = boundingBox(loop);
  return {{box.low.x, box.low.y, box.high.x, box.high.y}, loop.size()};
}

std::vector<Shape> Flattener::withRoundShapes(std::vector<Shape> shapes) const {
  for (Shape& shape : shapes) {
    const auto* polygon = std::get_if<Polygon>(&shape.form);
    const auto found = polygon ? round_.find(fingerprint(polygon->vertices)) : round_.end();
    if (found != round_.end()) shape.form = found->second.form;
  }
  return shapes;
}

LoopIndex::LoopIndex(const std::vector<Loop>& loops)
    : segments_(segmentsOf(loops)), box_(boundingBox(Region{loops})), tree_(boxesOf(segments_)) {
  for (const Loop& loop : loops) {
    loopOf_.insert(loopOf_.end(), loop.size(), static_cast<int>(areas_.size()));
    areas_.push_back(signedArea(loop));
  }
}

std::vector<int> LoopIndex::around(Point point) const {
  // The ray runs across the box's shorter side, so that a long row of holes is not crossed once for each.
  const bool upwards = box_.width() > box_.height();
  const auto turned = [upwards](Point p) { return upwards ? Point{p.y, p.x} : p; };
  const Point far = upwards ? Point{point.x, box_.high.y} : Point{box_.high.x, point.y};
  std::map<int, int> winding;
  tree_.near(point, far, coincidenceTolerance(box_), [&](int index) {
    const Segment& edge = segments_[index];
    winding[loopOf_[index]] += windingShare({turned(edge.from), turned(edge.to)}, turned(point));
  });
  std::vector<int> loops;
  for (const auto& [loop, turns] : winding) {
    if (turns != 0) loops.push_back(loop);
  }
  return loops;
}

std::map<std::pair<int, int>, Point> LoopIndex::crossings() const {
  const double tolerance = coincidenceTolerance(box_);
  std::map<std::pair<int, int>, Point> places;
  for (std::size_t at = 0; at < segments_.size(); ++at) {
    tree_.near(segments_[at].from, segments_[at].to, 0, [&](int other) {
      if (const auto place = crossing(segments_[at], segments_[other], tolerance))
        places.emplace(std::pair(loopOf_[at], loopOf_[other]), *place);
    });
    requireFewVertices(std::ssize(places) / 2);
  }
  return places;
}

void appendSegments(const std::vector<Point>& chain, std::vector<Segment>& segments) {
  for (std::size_t at = 1; at < chain.size(); ++at) {
    if (chain[at - 1] != chain[at]) segments.push_back({chain[at - 1], chain[at]});
  }
}

std::vector<Loop> closedLoops(std::vector<Segment>& segments, std::vector<std::string>& notes) {
  if (segments.empty())
    throw InputError("", "The file has no lines that could enclose a domain. Add the outline.");
  std::vector<Point> ends = endsOf(segments);
  requireInRange(ends);
  const Box box = boundingBox(ends);
  if (!hasWorkableScale(box)) refuseScale();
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
  requireOutermostClosed(segments, largestArea(loops), box);
  const std::vector<int> loose = looseEnds(ends, tolerance);
  const std::string place = formatPoint(ends[loose.empty() ? 0 : loose.front()]);
  if (loops.empty()) throw InputError("", "No outline is closed: a line ends at " + place + ". Join it up.");
  if (!loose.empty())
    notes.push_back("Left out lines that close no outline, such as the one that ends at " + place + ".");
  return loops;
}

std::vector<Shape> nestedShapes(const std::vector<Loop>& loops) {
  const LoopIndex index(loops);
  const auto crossings = index.crossings();
  std::vector<std::pair<int, int>> byDepth;
  for (int loop = 0; loop < std::ssize(loops); ++loop) {
    // A point just inside the longest edge, since loops may touch.
    const std::vector<Segment> edges = segmentsOf({loops[loop]});
    const Segment& edge = *std::max_element(
        edges.begin(), edges.end(),
        [](const Segment& a, const Segment& b) { return length(a.to - a.from) < length(b.to - b.from); });
    const Point along = edge.to - edge.from;
    const Point inside =
        edge.from + 0.47 * along + std::copysign(1e-6, index.area(loop)) * Point{-along.y, along.x};
    const std::vector<int> around = index.around(inside);
    const auto holdsIt = [&](int other) {
      return std::abs(index.area(other)) > std::abs(index.area(loop)) && !crossings.contains({loop, other});
    };
    byDepth.emplace_back(static_cast<int>(std::count_if(around.begin(), around.end(), holdsIt)), loop);
    if (byDepth.back().first > 100)
      throw InputError("", "Outlines lie over 100 deep in each other. Delete some.");
  }
  std::sort(byDepth.begin(), byDepth.end());
  std::vector<Shape> shapes;
  shapes.reserve(loops.size());
  for (const auto& [depth, loop] : byDepth) {
    shapes.push_back(shapeOf(loops[loop], depth % 2 == 0 ? Operation::add : Operation::subtract));
  }
  return shapes;
}

void noteCrossing(const std::vector<Loop>& loops, std::vector<std::string>& notes) {
  const auto crossings = LoopIndex(loops).crossings();
  if (crossings.empty()) return;
  notes.push_back("Outlines cross at " + formatPoint(crossings.begin()->second) +
                  ", and were joined. Check which are added and which subtracted.");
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

ImportedDomain outlineDomain(std::vector<Shape> shapes, std::vector<std::string> notes) {
  if (combine(shapes, std::numeric_limits<double>::infinity()).loops.empty()) {
    throw InputError("", "The outline encloses no area. Close it, or fill it, and check its holes.");
  }
  return {{std::move(shapes), nullptr}, std::move(notes)};
}

}  // namespace wavebound::importing
