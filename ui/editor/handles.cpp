#include "ui/editor/handles.h"

#include <QLineF>

#include "solver/geometry/box_tree.h"
#include "solver/geometry/loops.h"
#include "ui/editor/shape_edits.h"

namespace wavebound {
namespace {

Shape resized(const Shape& shape, Point side, Point target) {
  const Box old = boundingBox(shape);
  if (const auto* circle = std::get_if<Circle>(&shape.form)) {
    const double radius = std::abs(dot(target - circle->centre, side));
    return radius > 0 ? fitted(shape, boxAround(circle->centre, circle->centre, radius)) : shape;
  }
  const Box box = boxAround({side.x < 0 ? target.x : old.low.x, side.y < 0 ? target.y : old.low.y},
                            {side.x > 0 ? target.x : old.high.x, side.y > 0 ? target.y : old.high.y});
  return box.width() > 0 && box.height() > 0 ? fitted(shape, box) : shape;
}

}  // namespace

Qt::CursorShape cursorFor(const Handle& handle) {
  if (handle.kind != Handle::Kind::resize) return Qt::PointingHandCursor;
  if (handle.side.x == 0 || handle.side.y == 0)
    return handle.side.x == 0 ? Qt::SizeVerCursor : Qt::SizeHorCursor;
  return handle.side.x == handle.side.y ? Qt::SizeBDiagCursor : Qt::SizeFDiagCursor;
}

QRectF handleFrame(const Shape& shape, const Viewport& viewport) {
  const double margin = std::holds_alternative<Polygon>(shape.form) ? 15 : 0;
  return viewport.toPixels(boundingBox(shape)).adjusted(-margin, -margin, margin, margin);
}

std::vector<Handle> handlesOf(const Shape& shape, const Viewport& viewport) {
  std::vector<Handle> handles;
  const QRectF view({}, viewport.size);
  const auto offer = [&](const Handle& handle) {
    if (view.contains(handle.pixel)) handles.push_back(handle);
  };
  if (const auto* polygon = std::get_if<Polygon>(&shape.form)) {
    const QPolygonF pixels = viewport.toPixels(polygon->vertices);
    for (int at = 0; at < pixels.size(); ++at) {
      const QLineF edge(pixels[at], pixels[(at + 1) % pixels.size()]);
      // Vertices that crowd each other appear on zooming in.
      if (handles.empty() || pixels.size() < 100 || QLineF(handles.back().pixel, edge.p1()).length() > 7) {
        offer({Handle::Kind::vertex, edge.p1(), at});
      }
      if (edge.length() > 36) offer({Handle::Kind::insert, edge.center(), at + 1});
    }
  }
  const QRectF frame = handleFrame(shape, viewport);
  const bool circle = std::holds_alternative<Circle>(shape.form);
  for (const double x : {-1, 0, 1}) {
    for (const double y : {-1, 0, 1}) {
      const bool corner = x != 0 && y != 0;
      // The middle of a thin shape is left free, for moving it.
      const bool crowded = (x == 0 && frame.width() < 24) || (y == 0 && frame.height() < 24) ||
                           (!corner && std::min(frame.width(), frame.height()) < 16);
      if ((x == 0 && y == 0) || (circle ? corner : crowded)) continue;
      offer({Handle::Kind::resize,
             frame.center() + QPointF(x * frame.width(), -y * frame.height()) / 2,
             0,
             {x, y}});
    }
  }
  return handles;
}

std::optional<Handle> insertionNear(const Polygon& polygon, Point point, double reach) {
  const std::vector<Segment> edges = segmentsOf({polygon.vertices});
  for (int at = 0; at < std::ssize(edges); ++at) {
    if (distanceToSegment(point, edges[at].from, edges[at].to) <= reach)
      return Handle{.kind = Handle::Kind::insert, .vertex = at + 1};
  }
  return std::nullopt;
}

Point attracted(Point point, const std::vector<Shape>& shapes, int ignored, double reach, Point otherwise) {
  for (int index = 0; index < std::ssize(shapes); ++index) {
    if (index == ignored) continue;
    if (const auto* polygon = std::get_if<Polygon>(&shapes[index].form)) {
      for (const Point vertex : polygon->vertices) {
        if (length(vertex - point) <= reach) return vertex;
      }
    } else if (const auto* rectangle = std::get_if<Rectangle>(&shapes[index].form)) {
      for (const Point corner : {rectangle->low, rectangle->high}) {
        if (std::abs(corner.x - point.x) <= reach) otherwise.x = corner.x;
        if (std::abs(corner.y - point.y) <= reach) otherwise.y = corner.y;
      }
    }
  }
  return otherwise;
}

Point anchorOf(const Shape& shape) {
  const Box box = boundingBox(shape);
  if (std::holds_alternative<Rectangle>(shape.form)) return box.low;
  const auto* polygon = std::get_if<Polygon>(&shape.form);
  return polygon ? polygon->vertices.front() : midpoint(box.low, box.high);
}

Point anchorOf(const Shape& shape, const Handle& handle) {
  if (handle.kind == Handle::Kind::resize) {
    const Box box = boundingBox(shape);
    return midpoint(box.low, box.high) +
           0.5 * Point{handle.side.x * box.width(), handle.side.y * box.height()};
  }
  const std::vector<Point>& vertices = std::get<Polygon>(shape.form).vertices;
  if (handle.kind == Handle::Kind::vertex) return vertices[handle.vertex];
  return midpoint(vertices[handle.vertex - 1], vertices[handle.vertex % vertices.size()]);
}

Shape dragged(const Shape& shape, const Handle& handle, Point target) {
  if (handle.kind == Handle::Kind::resize) return resized(shape, handle.side, target);
  Shape result = shape;
  std::vector<Point>& vertices = std::get<Polygon>(result.form).vertices;
  if (handle.kind == Handle::Kind::insert) {
    vertices.insert(vertices.begin() + handle.vertex, target);
  } else {
    vertices[handle.vertex] = target;
  }
  return result;
}

}  // namespace wavebound
