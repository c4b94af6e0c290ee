#pragma once

#include <QString>

#include "solver/problem/problem.h"

namespace wavebound {

/// "rectangle", "circle", "ellipse" or "polygon".
QString shapeName(const Shape& shape);
Box boundingBox(const Domain& domain);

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

/// Turns `mesh.grid`, if there is one, into a `mesh.size` that is as fine.
void replaceGridBySize(Problem& problem);
/// Puts in another domain, with about as many cells as the old one, and drops what belonged to that: brush
/// strokes, and the text of a built-in lesson.
void replaceDomain(Problem& problem, const Domain& domain);

/// Formulas for a pulse in u₀ and for an oscillating source in f, sized to suit the domain.
std::string pulseFormula(const Problem& problem, Point centre);
std::string sourceFormula(const Problem& problem, Point centre);

}  // namespace wavebound
