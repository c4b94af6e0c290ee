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

void requireWorkable(const Box& drawing) {
  if (!hasWorkableScale(drawing)) refuseScale();
}

Box joined(Box box, const Box& other) {
  if (other.empty()) return box;
  box.include(other.low);
  box.include(other.high);
  return box;
}

std::vector<Box> boxesOf(const std::vector<Segment>& segments) {
  std::vector<Box> boxes;
  boxes.reserve(segments.size());
  for (const Segment& segment : segments) boxes.push_back(boxAround(segment.from, segment.to));
  return boxes;
}

Flattener::Flattener(const Box& drawing) : size_(drawing.diagonal()) { requireWorkable(drawing); }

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

ImportedDomain outlineDomain(std::vector<Shape> shapes, std::vector<std::string> notes) {
  if (combine(shapes, std::numeric_limits<double>::infinity()).loops.empty()) {
    throw InputError("", "The outline encloses no area. Close it, or fill it, and check its holes.");
  }
  return {{std::move(shapes), nullptr}, std::move(notes)};
}

}  // namespace wavebound::importing
