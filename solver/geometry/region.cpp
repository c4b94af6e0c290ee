#include "solver/geometry/region.h"

#include <clipper.hpp>
#include <string>
#include <unordered_map>

#include "solver/base/errors.h"
#include "solver/base/text.h"
#include "solver/geometry/box_tree.h"
#include "solver/geometry/loops.h"

namespace wavebound {
namespace {

using ClipperLib::Paths;

/// Clipper's integer plane. It remembers each coordinate that went in, so that the same one comes out.
class IntegerGrid {
 public:
  explicit IntegerGrid(const Box& box)
      : centre_(midpoint(box.low, box.high)), scale_(std::ldexp(1.0, 46 - std::ilogb(box.diagonal()))) {}

  ClipperLib::Path toPath(const Loop& loop) {
    ClipperLib::Path path;
    for (const Point point : loop) {
      path.emplace_back(std::llround((point.x - centre_.x) * scale_),
                        std::llround((point.y - centre_.y) * scale_));
      exactX_.emplace(path.back().X, point.x);
      exactY_.emplace(path.back().Y, point.y);
    }
    return path;
  }

  Region toRegion(const Paths& paths) const {
    Region region;
    for (const ClipperLib::Path& path : paths) {
      Loop& loop = region.loops.emplace_back();
      for (const auto& at : path)
        loop.push_back({restore(exactX_, at.X, centre_.x), restore(exactY_, at.Y, centre_.y)});
    }
    if (region.loops.empty()) return region;
    return {weld(region.loops, std::max(coincidenceTolerance(boundingBox(region)), 16 / scale_))};
  }

 private:
  using Coordinates = std::unordered_map<ClipperLib::cInt, double>;

  double restore(const Coordinates& exact, ClipperLib::cInt value, double centre) const {
    const auto found = exact.find(value);
    return found != exact.end() ? found->second : centre + static_cast<double>(value) / scale_;
  }

  Point centre_;
  double scale_;
  Coordinates exactX_;
  Coordinates exactY_;
};

/// How many edges a line across this axis meets, on average.
double meanCrossings(std::initializer_list<const Paths*> all, ClipperLib::cInt ClipperLib::IntPoint::*axis) {
  double travel = 0;
  double low = std::numeric_limits<double>::infinity();
  double high = -low;
  for (const Paths* paths : all) {
    for (const ClipperLib::Path& path : *paths) {
      for (std::size_t at = 0; at < path.size(); ++at) {
        const auto value = static_cast<double>(path[at].*axis);
        travel += std::abs(value - static_cast<double>(path[(at + 1) % path.size()].*axis));
        low = std::min(low, value);
        high = std::max(high, value);
      }
    }
  }
  return high > low ? travel / (high - low) : 0;
}

/// By a right angle, to the left if `sense` is 1 and to the right if it is −1.
Paths turned(Paths paths, int sense) {
  for (ClipperLib::Path& path : paths) {
    for (ClipperLib::IntPoint& point : path) point = {-sense * point.Y, sense * point.X};
  }
  return paths;
}

Paths sweep(const Paths& subject, Operation operation, const Paths& tool, FillRule rule) {
  ClipperLib::Clipper clipper;
  const bool hasSubject = clipper.AddPaths(subject, ClipperLib::ptSubject, true);
  if (!clipper.AddPaths(tool, ClipperLib::ptClip, true) && !hasSubject) return {};
  auto type = ClipperLib::ctUnion;
  if (operation == Operation::subtract) type = ClipperLib::ctDifference;
  if (operation == Operation::intersect) type = ClipperLib::ctIntersection;
  Paths result;
  if (!clipper.Execute(type, result,
                       rule == FillRule::nonZero ? ClipperLib::pftNonZero : ClipperLib::pftEvenOdd)) {
    throw InputError("domain.shapes",
                     "The shapes could not be combined. Move one of those that nearly touch.");
  }
  return result;
}

/// Clipper sweeps along y, and at each vertex pays for every edge that the sweep line meets. A comb or a row
/// of holes would take quadratic time if it lay across the sweep.
Paths clip(const Paths& subject, Operation operation, const Paths& tool, FillRule rule = FillRule::nonZero) {
  using ClipperLib::IntPoint;
  const bool liesAcross =
      meanCrossings({&subject, &tool}, &IntPoint::Y) > 8 * meanCrossings({&subject, &tool}, &IntPoint::X);
  if (!liesAcross) return sweep(subject, operation, tool, rule);
  return turned(sweep(turned(subject, 1), operation, turned(tool, 1), rule), -1);
}

Region clipLoops(const std::vector<Loop>& subject, Operation operation, const std::vector<Loop>& tool,
                 FillRule rule) {
  Box box = boundingBox(Region{subject});
  for (const Loop& loop : tool) {
    for (const Point point : loop) box.include(point);
  }
  if (box.empty() || !hasWorkableScale(box)) return {};
  IntegerGrid grid(box);
  const auto toPaths = [&](const std::vector<Loop>& loops) {
    Paths paths;
    for (const Loop& loop : loops) paths.push_back(grid.toPath(loop));
    return paths;
  };
  const Paths first = toPaths(subject);
  return grid.toRegion(clip(first, operation, toPaths(tool), rule));
}

std::string keyOf(std::size_t shape) { return "domain.shapes[" + std::to_string(shape) + "]"; }

constexpr const char* noArea = "The shape has no area. Give it a width and a height, or delete it.";

void requireWorkable(const Loop& loop, const std::string& key) {
  for (const Point point : loop) {
    if (!std::isfinite(point.x + point.y))
      throw InputError(key, "A coordinate is not a finite number. Correct it.");
  }
  const Box box = boundingBox(loop);
  if (loop.size() < 3 || box.width() == 0 || box.height() == 0) throw InputError(key, noArea);
  if (!hasWorkableScale(box)) {
    throw InputError(key,
                     "The shape is too large, too small or too far from the origin to compute with. "
                     "Choose other units, or move it.");
  }
}

Loop checkedOutline(const Shape& shape, double chord, const std::string& key) {
  const auto* circle = std::get_if<Circle>(&shape.form);
  const auto* ellipse = std::get_if<Ellipse>(&shape.form);
  if ((circle && circle->radius <= 0) || (ellipse && std::min(ellipse->radiusX, ellipse->radiusY) <= 0)) {
    throw InputError(key, "A radius must be positive.");
  }
  Loop loop = outline(shape, chord);
  requireWorkable(loop, key);
  if (std::holds_alternative<Polygon>(shape.form) && std::ssize(loop) <= limits::outlineVertices) {
    if (const auto places = selfCrossings(loop); !places.empty()) {
      throw InputError(key, "The outline crosses itself at " + formatPoint(places.front()) +
                                ". Move or reorder its vertices, or draw it as two shapes.");
    }
  }
  return loop;
}

/// Clipper's time grows faster than the vertices of a ragged coast, so a long outline that neither crosses
/// nor touches itself is put in order here: counter-clockwise, and without vertices that are no corners.
std::optional<Loop> asLongSimpleLoop(const Loop& outline) {
  constexpr std::size_t fewVertices = 1000;
  if (outline.size() <= fewVertices) return std::nullopt;
  const std::vector<Loop> loops = weld({outline}, coincidenceTolerance(boundingBox(outline)));
  if (loops.size() != 1) return std::nullopt;
  const Loop& loop = loops.front();
  Loop corners;
  for (std::size_t at = 0; at < loop.size(); ++at) {
    const Point before = loop[(at + loop.size() - 1) % loop.size()];
    if (cross(loop[at] - before, loop[(at + 1) % loop.size()] - loop[at]) != 0) corners.push_back(loop[at]);
  }
  if (signedArea(corners) < 0) std::reverse(corners.begin(), corners.end());
  return corners;
}

}  // namespace

Region combine(const std::vector<Shape>& shapes, double chord, const std::stop_token& stop) {
  if (shapes.empty()) return {};
  Region outlines;
  std::size_t vertices = 0;
  for (std::size_t at = 0; at < shapes.size(); ++at) {
    throwIfCancelled(stop);
    vertices += outlines.loops.emplace_back(checkedOutline(shapes[at], chord, keyOf(at))).size();
    if (vertices > limits::outlineVertices) {
      throw InputError("domain.shapes", "The outlines pass the limit of " +
                                            formatCount(limits::outlineVertices) +
                                            " vertices. Simplify them, or choose a larger mesh size.");
    }
  }

  IntegerGrid grid(boundingBox(outlines));
  Paths result;
  Paths batch;  // a run of additions, or of subtractions, takes one sweep
  for (std::size_t at = 0; at < shapes.size(); ++at) {
    throwIfCancelled(stop);
    const std::optional<Loop> simple = asLongSimpleLoop(outlines.loops[at]);
    if (simple && shapes.size() == 1 && shapes[at].operation == Operation::add) return {{*simple}};
    const Paths oriented =
        simple ? Paths{grid.toPath(*simple)} : clip({grid.toPath(outlines.loops[at])}, Operation::add, {});
    if (oriented.empty()) throw InputError(keyOf(at), noArea);
    batch.insert(batch.end(), oriented.begin(), oriented.end());
    const Operation operation = shapes[at].operation;
    if (operation != Operation::intersect && at + 1 < shapes.size() && shapes[at + 1].operation == operation)
      continue;
    result = clip(result, operation, batch);
    batch.clear();
  }
  return grid.toRegion(result);
}

Region combine(const Region& region, Operation operation, const Region& tool) {
  return clipLoops(region.loops, operation, tool.loops, FillRule::nonZero);
}

Region fill(const std::vector<std::vector<Point>>& loops, FillRule rule) {
  return clipLoops(loops, Operation::add, {}, rule);
}

double area(const Region& region) {
  double total = 0;
  for (const Loop& loop : region.loops) total += signedArea(loop);
  return total;
}

Box boundingBox(const Region& region) {
  Box box;
  for (const Loop& loop : region.loops) {
    for (const Point point : loop) box.include(point);
  }
  return box;
}

}  // namespace wavebound
