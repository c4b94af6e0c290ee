#include "ui/editor/wall_edits.h"

#include <utility>

#include "solver/base/errors.h"
#include "solver/mesh/labels.h"
#include "solver/problem/wall_picker.h"
#include "ui/base/number_text.h"
#include "ui/editor/shape_edits.h"

namespace wavebound {
namespace {

constexpr double coarsestChord = std::numeric_limits<double>::infinity();

std::vector<Segment> sidesOf(const Shape& shape) { return segmentsOf({outline(shape, coarsestChord)}); }

struct Side {
  int shape = 0;
  int index = 0;
  Segment edge;
};

/// Among equals, that of the latest shape.
std::optional<Side> nearestSide(const std::vector<Shape>& shapes, Point point, double reach) {
  std::optional<Side> nearest;
  for (int shape = 0; shape < std::ssize(shapes); ++shape) {
    const std::vector<Segment> sides = sidesOf(shapes[shape]);
    for (int index = 0; index < std::ssize(sides); ++index) {
      const double distance = distanceToSegment(point, sides[index].from, sides[index].to);
      if (distance > reach * (1 + 1e-9)) continue;
      reach = distance;
      nearest = Side{shape, index, sides[index]};
    }
  }
  return nearest;
}

/// Of the labels within reach, the one with the fewest edges.
std::optional<WallTarget> labelAt(const Domain& domain, Point point, double reach) {
  std::optional<WallTarget> target;
  if (!domain.labels) return target;
  for (const auto& [number, boundary] : domain.labels->boundaries) {
    std::vector<Segment> edges;
    edges.reserve(boundary.edges.size());
    for (const auto& [from, to] : boundary.edges)
      edges.push_back({domain.mesh->vertices[from], domain.mesh->vertices[to]});
    const auto isNear = [&](const Segment& edge) {
      return distanceToSegment(point, edge.from, edge.to) <= reach;
    };
    if (std::ranges::any_of(edges, isNear) && (!target || edges.size() < target->edges.size()))
      target = WallTarget{{.label = std::to_string(number)}, std::move(edges)};
  }
  return target;
}

/// True in a thin ellipse round the segment, where the distances to its ends add up to little more than its
/// length.
std::string formulaAlong(const Segment& edge) {
  const auto distanceTo = [](Point end) {
    return QString("sqrt((x-%1)^2+(y-%2)^2)").arg(numberText(end.x), numberText(end.y)).replace("--", "+");
  };
  const double limit = rounded(length(edge.to - edge.from) * (1 + 1e-8), 10);
  return (distanceTo(edge.from) + " + " + distanceTo(edge.to) + " < " + numberText(limit)).toStdString();
}

std::optional<WallTarget> targetOnMesh(const Domain& domain, const std::vector<Shape>& loops, Point point,
                                       double reach, bool whole) {
  if (const std::optional<Side> side = whole ? std::nullopt : nearestSide(loops, point, reach)) {
    const double distance = distanceToSegment(point, side->edge.from, side->edge.to);
    return labelAt(domain, point, distance + reach / 100)
        .value_or(WallTarget{{.where = formulaAlong(side->edge)}, {side->edge}});
  }
  if (shapeAt(loops, point, reach) < 0) return std::nullopt;
  WallTarget all;
  for (const Shape& loop : loops) std::ranges::copy(sidesOf(loop), std::back_inserter(all.edges));
  return all;
}

}  // namespace

std::optional<WallTarget> wallTargetAt(const Domain& domain, const std::vector<Shape>& meshOutline,
                                       Point point, double reach, bool whole) {
  if (domain.mesh) return targetOnMesh(domain, meshOutline, point, reach, whole);
  const std::optional<Side> side = nearestSide(domain.shapes, point, reach);
  const int shape = side ? side->shape : shapeAt(domain.shapes, point, reach);
  if (shape < 0) return std::nullopt;
  if (side && !whole && sideCount(domain.shapes[shape]) > 0)
    return WallTarget{{.shape = shape, .side = side->index}, {side->edge}};
  return WallTarget{{.shape = shape}, sidesOf(domain.shapes[shape])};
}

bool liesOnBoundary(const Domain& domain, const Wall& wall) {
  try {
    const Region region = combine(domain.shapes, coarsestChord);
    const Box box = boundingBox(region);
    const WallPicker picker({.domain = domain, .walls = {{WallKind::open, "", "", wall.shape, wall.side}}},
                            coarsestChord, box);
    return std::ranges::any_of(segmentsOf(picker.withChangesMarked(region, box.diagonal()).loops),
                               [&](const Segment& edge) { return picker.picks(0, edge); });
  } catch (const InputError&) {
    return true;  // the preview shows the fault
  }
}

void setWall(std::vector<Wall>& walls, const Wall& wall) {
  std::erase_if(walls, [&](const Wall& old) {
    return (!wall.shape || old.shape == wall.shape) && (!wall.side || old.side == wall.side) &&
           (wall.label.empty() || old.label == wall.label) && (wall.where.empty() || old.where == wall.where);
  });
  walls.push_back(wall);
  const auto isDefault = [](const Wall& each) { return each.kind == WallKind::fixed && each.value.empty(); };
  if (std::ranges::all_of(walls, isDefault)) walls.clear();
}

void followRemoval(std::vector<Wall>& walls, int shape) {
  std::erase_if(walls, [shape](const Wall& wall) { return wall.shape == shape; });
  for (Wall& wall : walls) {
    if (wall.shape && *wall.shape > shape) --*wall.shape;
  }
}

void followSwap(std::vector<Wall>& walls, int one, int other) {
  for (Wall& wall : walls) {
    if (wall.shape == one || wall.shape == other) wall.shape = wall.shape == one ? other : one;
  }
}

void followDuplication(std::vector<Wall>& walls, int shape) {
  for (Wall wall : std::exchange(walls, {})) {
    if (wall.shape && *wall.shape > shape) ++*wall.shape;
    walls.push_back(wall);
    // A formula belongs to a place, which the copy has left.
    if (wall.shape != shape || !wall.where.empty()) continue;
    wall.shape = shape + 1;
    walls.push_back(wall);
  }
}

void followReshaping(std::vector<Wall>& walls, int shape, const Shape& before, const Shape& after) {
  const int oldCount = sideCount(before);
  const int newCount = sideCount(after);
  if (oldCount == newCount || oldCount == 0) return;
  const Loop was = outline(before, coarsestChord);
  const Loop is = outline(after, coarsestChord);
  const auto head = static_cast<int>(std::ranges::mismatch(was, is).in1 - was.begin());
  const auto tail = static_cast<int>(
      std::mismatch(was.rbegin(), was.rend() - head, is.rbegin(), is.rend() - head).first - was.rbegin());
  const auto parentOf = [&](int side) {
    if (side < head) return side;
    return side >= newCount - tail ? side + oldCount - newCount : (head + oldCount - 1) % oldCount;
  };
  for (Wall wall : std::exchange(walls, {})) {
    if (wall.shape != shape || !wall.side) {
      walls.push_back(wall);
      continue;
    }
    const int parent = *wall.side;
    for (int side = 0; side < newCount; ++side) {
      wall.side = side;
      if (parentOf(side) == parent) walls.push_back(wall);
    }
  }
}

}  // namespace wavebound
