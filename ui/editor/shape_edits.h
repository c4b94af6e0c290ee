#pragma once

#include <QString>

#include "solver/problem/problem.h"

namespace wavebound {

Shape moved(const Shape& shape, Point offset);
/// The shape stretched to fill the box. A circle becomes an ellipse unless the box is square.
Shape fitted(const Shape& shape, const Box& box);
Shape asPolygon(const Shape& shape);

/// A loop that follows a freehand stroke within `tolerance`, without the ends by which it overshot its start.
std::vector<Point> closedStroke(const std::vector<Point>& stroke, double tolerance);

/// The mesh's boundary as polygons to add and subtract.
std::vector<Shape> outlineShapes(const Mesh& mesh);

/// The shape whose outline is within `reach` of the point, or else the smallest that holds it; −1 if none.
int shapeAt(const std::vector<Shape>& shapes, Point point, double reach);
/// Whether adding the shape to what the others make would change nothing.
bool liesWithin(const Shape& shape, const std::vector<Shape>& shapes);

struct ReadyMade {
  QString name;
  std::vector<Shape> shapes;
};
std::vector<ReadyMade> readyMadeDomains();

}  // namespace wavebound
