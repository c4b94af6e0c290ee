#pragma once

#include <optional>
#include "solver/geometry/shape.h"
#include "ui/editor/viewport.h"

namespace wavebound {

/// A place at which the selected shape can be dragged.
struct Handle {
  enum class Kind { resize, vertex, insert };

  Kind kind = Kind::resize;
  QPointF pixel;
  int vertex = 0;  ///< the vertex to move, or the index that an inserted one gets
  Point side;      ///< for resizing: −1, 0 or 1 for the box's low side, neither, or its high side
};

/// The handles in view.
std::vector<Handle> handlesOf(const Shape& shape, const Viewport& viewport);

Qt::CursorShape cursorFor(const Handle& handle);

/// The box on which the resize handles sit. A polygon's stands clear of its vertices.
QRectF handleFrame(const Shape& shape, const Viewport& viewport);

/// A handle that inserts a vertex into the edge within `reach` of the point, if there is one.
std::optional<Handle> insertionNear(const Polygon& polygon, Point point, double reach);

/// A corner or a side of a shape, other than the `ignored` one, that lies within `reach` of the point. Each
/// coordinate that finds none comes from `otherwise`.
Point attracted(Point point, const std::vector<Shape>& shapes, int ignored, double reach, Point otherwise);

/// The point of a shape that snaps when the whole of it moves.
Point anchorOf(const Shape& shape);
/// The point of the shape that a handle drags.
Point anchorOf(const Shape& shape, const Handle& handle);
/// The shape with that point at `target`.
Shape dragged(const Shape& shape, const Handle& handle, Point target);

}  // namespace wavebound
