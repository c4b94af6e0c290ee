#pragma once

#include "ui/editor/handles.h"

class QPainter;

namespace wavebound {

class DomainPreview;

/// The grid, the domain with its mesh and data, the outlines of its shapes, and the coordinates.
void paintDomain(QPainter& painter, const Viewport& viewport, const std::vector<Shape>& shapes,
                 const DomainPreview& preview, double gridSpacing);

void paintSelection(QPainter& painter, const Viewport& viewport, const Shape& shape, int vertex);
/// A shape that is being drawn, or that a click would select.
void paintDraft(QPainter& painter, const Viewport& viewport, const Shape& shape, bool filled);
void paintDot(QPainter& painter, QPointF pixel, double radius, bool filled);
void paintCrossings(QPainter& painter, const Viewport& viewport, const std::vector<Point>& places);
/// The pointer's coordinates and the shape's size, on a plate in the upper right corner.
void paintReadout(QPainter& painter, const Viewport& viewport, Point pointer,
                  const std::optional<Shape>& shape);

}  // namespace wavebound
