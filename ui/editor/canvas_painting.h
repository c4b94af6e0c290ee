#pragma once

#include "solver/geometry/loops.h"
#include "ui/editor/handles.h"

class QPainter;

namespace wavebound {

class DomainPreview;
struct Problem;

/// The grid, the domain with its mesh, walls, media and data, the outlines of its shapes, and the
/// coordinates.
void paintDomain(QPainter& painter, const Viewport& viewport, const Problem& problem,
                 const DomainPreview& preview, double gridSpacing);

void paintSelection(QPainter& painter, const Viewport& viewport, const Shape& shape, int vertex);
/// A shape that is being drawn, or that a click would select.
void paintDraft(QPainter& painter, const Viewport& viewport, const Shape& shape, bool filled);
/// The walls that a click would change.
void paintHighlight(QPainter& painter, const Viewport& viewport, const std::vector<Segment>& edges);
/// The crest that a plane wave would start from, and its heading.
void paintCrest(QPainter& painter, const Viewport& viewport, Point start, Point heading);
void paintDot(QPainter& painter, QPointF pixel, double radius, bool filled);
void paintCrossings(QPainter& painter, const Viewport& viewport, const std::vector<Point>& places);
/// The pointer's coordinates and the shape's size, on a plate in the upper right corner.
void paintReadout(QPainter& painter, const Viewport& viewport, Point pointer,
                  const std::optional<Shape>& shape);

}  // namespace wavebound
