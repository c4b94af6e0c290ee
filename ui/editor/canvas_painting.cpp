#include "ui/editor/canvas_painting.h"

#include <QPainter>
#include <QPainterPath>

#include "ui/base/number_text.h"
#include "ui/editor/domain_preview.h"
#include "ui/theme/theme.h"
#include "ui/views/outline_painting.h"

namespace wavebound {
namespace {

QPolygonF pixelOutline(const Shape& shape, const Viewport& viewport) {
  const double chord = std::max(6 / viewport.scale, boundingBox(shape).diagonal() / 500);
  return viewport.toPixels(outline(shape, chord));
}

std::vector<double> multiplesBetween(double low, double high, double unit) {
  std::vector<double> values;
  const double first = std::ceil(low / unit);
  for (int at = 0; at < 1000 && (first + at) * unit <= high; ++at)
    values.push_back(rounded((first + at) * unit, 14));
  return values;
}

void paintGrid(QPainter& painter, const Viewport& viewport, double spacing, const QColor& colour) {
  const Box box = viewport.visible();
  painter.setPen(QPen(colour, 0));
  for (const double x : multiplesBetween(box.low.x, box.high.x, spacing)) {
    painter.drawLine(viewport.toPixel({x, box.low.y}), viewport.toPixel({x, box.high.y}));
  }
  for (const double y : multiplesBetween(box.low.y, box.high.y, spacing)) {
    painter.drawLine(viewport.toPixel({box.low.x, y}), viewport.toPixel({box.high.x, y}));
  }
}

void paintCoordinates(QPainter& painter, const Viewport& viewport, double spacing) {
  const Box box = viewport.visible();
  const QFontMetricsF metrics(painter.font());
  const double foot = viewport.size.height() - metrics.descent() - 3;
  painter.setPen(themeColours().mutedText);
  double free = 2 * metrics.height();
  for (const double x : multiplesBetween(box.low.x, box.high.x, spacing)) {
    const double width = metrics.horizontalAdvance(numberText(x));
    const double left = viewport.toPixel({x, 0}).x() - width / 2;
    if (left < free || left + width > viewport.size.width()) continue;
    painter.drawText(QPointF(left, foot), numberText(x));
    free = left + width + 10;
  }
  for (const double y : multiplesBetween(box.low.y, box.high.y, spacing)) {
    const double base = viewport.toPixel({0, y}).y() + metrics.capHeight() / 2;
    if (base > metrics.height() && base < foot - metrics.height())
      painter.drawText(QPointF(5, base), numberText(y));
  }
}

void paintEdges(QPainter& painter, const Viewport& viewport, const PreviewMesh& mesh,
                const std::vector<std::array<int, 2>>& edges) {
  const QRectF view({}, viewport.size);
  QList<QLineF> lines;
  for (const auto& [from, to] : edges) {
    const QLineF line(viewport.toPixel(mesh.vertices[from]), viewport.toPixel(mesh.vertices[to]));
    if (QRectF(line.p1(), line.p2()).normalized().adjusted(-1, -1, 1, 1).intersects(view)) lines << line;
  }
  painter.drawLines(lines);
}

/// The shapes are combined as pixels, which keeps up with a drag and works for a faulty outline too.
QImage domainLayer(const Viewport& viewport, double pixelRatio, const std::vector<Shape>& shapes,
                   const std::vector<Medium>& media, const DomainPreview& preview) {
  const ThemeColours& colours = themeColours();
  QImage layer((viewport.size * pixelRatio).toSize(), QImage::Format_ARGB32_Premultiplied);
  layer.setDevicePixelRatio(pixelRatio);
  layer.fill(Qt::transparent);
  QPainter painter(&layer);
  painter.setRenderHint(QPainter::SmoothPixmapTransform);
  for (const Shape& shape : shapes) {
    QPainterPath path;
    path.addPolygon(pixelOutline(shape, viewport));
    if (shape.operation == Operation::intersect) path.addRect(QRectF({}, viewport.size));
    painter.setCompositionMode(shape.operation == Operation::add ? QPainter::CompositionMode_Source
                                                                 : QPainter::CompositionMode_Clear);
    painter.fillPath(path, blend(colours.canvas, colours.accent, 0.2));
  }
  painter.setCompositionMode(QPainter::CompositionMode_SourceAtop);
  painter.setPen(Qt::NoPen);
  painter.setBrush(blend(colours.canvas, colours.accent, 0.45));
  for (const Medium& medium : media) {
    if (medium.shape) painter.drawPolygon(pixelOutline(*medium.shape, viewport));
  }
  if (!preview.data().image.isNull())
    painter.drawImage(viewport.toPixels(preview.data().box), preview.data().image);
  return layer;
}

void paintMesh(QPainter& painter, const Viewport& viewport, const PreviewMesh& mesh) {
  const ThemeColours& colours = themeColours();
  const double cellPixels = viewport.scale * std::sqrt(mesh.statistics.area / mesh.statistics.cells);
  if (cellPixels > 2) {
    QColor colour = colours.accent;
    colour.setAlphaF(static_cast<float>(std::min(0.5, 0.12 + cellPixels / 40)));
    painter.setPen(QPen(colour, 0));
    paintEdges(painter, viewport, mesh, mesh.innerEdges);
  }
  if (mesh.wallsAndMedia) {
    const auto place = [&](Point point) { return viewport.toPixel(point); };
    return paintOutlines(painter, *mesh.wallsAndMedia, place, QRectF({}, viewport.size), 1.15 * typeScale());
  }
  painter.setPen(
      QPen(colours.text, mesh.boundaryEdges.size() < 5000 ? 1.5 : 0, Qt::SolidLine, Qt::SquareCap));
  paintEdges(painter, viewport, mesh, mesh.boundaryEdges);
}

QString readoutOf(Point pointer, const std::optional<Shape>& shape) {
  const auto shown = [](double value) { return numberText(rounded(value, 10)); };
  QString text = QString("x = %1   y = %2").arg(shown(pointer.x), shown(pointer.y));
  if (!shape) return text;
  const Box box = boundingBox(*shape);
  if (std::holds_alternative<Circle>(shape->form)) return "r = " + shown(box.width() / 2) + "      " + text;
  return shown(box.width()) + " × " + shown(box.height()) + "      " + text;
}

}  // namespace

void paintDomain(QPainter& painter, const Viewport& viewport, const Problem& problem,
                 const DomainPreview& preview, double gridSpacing) {
  const std::vector<Shape>& shapes = problem.domain.shapes;
  const ThemeColours& colours = themeColours();
  const PreviewMesh* mesh = preview.mesh();
  const double labelSpacing = viewport.roundLength(70 * typeScale());
  painter.fillRect(QRectF({}, viewport.size), colours.canvas);
  if (gridSpacing * viewport.scale >= 5) paintGrid(painter, viewport, gridSpacing, colours.grid);
  paintGrid(painter, viewport, labelSpacing, blend(colours.grid, colours.border, 0.8));
  painter.setOpacity(0.85);
  painter.drawImage(QPointF(),
                    domainLayer(viewport, painter.device()->devicePixelRatioF(),
                                shapes.empty() && mesh ? mesh->outline : shapes, problem.media, preview));
  painter.setOpacity(1);
  painter.setRenderHint(QPainter::Antialiasing);
  painter.setBrush(Qt::NoBrush);
  // Dashes are kept for open walls.
  painter.setPen(QPen(blend(colours.canvas, colours.mutedText, 0.7), 0));
  for (const Shape& shape : shapes) painter.drawPolygon(pixelOutline(shape, viewport));
  painter.setPen(QPen(colours.mutedText, 0, Qt::DotLine));
  for (const Medium& medium : problem.media) {
    if (medium.shape) painter.drawPolygon(pixelOutline(*medium.shape, viewport));
  }
  if (mesh) paintMesh(painter, viewport, *mesh);
  painter.setFont(scaledFont(painter.font(), 0.9));
  paintCoordinates(painter, viewport, labelSpacing);
}

void paintHighlight(QPainter& painter, const Viewport& viewport, const std::vector<Segment>& edges) {
  QPainterPath path;
  for (const auto& [from, to] : edges) {
    if (path.isEmpty() || path.currentPosition() != viewport.toPixel(from))
      path.moveTo(viewport.toPixel(from));
    path.lineTo(viewport.toPixel(to));
  }
  QColor colour = themeColours().accent;
  colour.setAlphaF(0.35F);
  painter.strokePath(path,
                     QPen(colour, edges.size() < 3000 ? 11 : 0, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
}

void paintCrest(QPainter& painter, const Viewport& viewport, Point start, Point heading) {
  const QPointF at = viewport.toPixel(start);
  const QPointF ahead(heading.x, -heading.y);
  const QPointF aside(heading.y, heading.x);
  const double reach = viewport.size.width() + viewport.size.height();
  painter.setPen(QPen(themeColours().accent, 2, Qt::SolidLine, Qt::RoundCap));
  painter.drawLine(at - reach * aside, at + reach * aside);
  const QPointF tip = at + 34 * ahead;
  for (const QPointF from : {at, tip - 8 * ahead + 5 * aside, tip - 8 * ahead - 5 * aside})
    painter.drawLine(from, tip);
}

void paintDot(QPainter& painter, QPointF pixel, double radius, bool filled) {
  const ThemeColours& colours = themeColours();
  painter.setPen(QPen(colours.accent, 1.5));
  painter.setBrush(filled ? colours.accent : colours.canvas);
  painter.drawEllipse(pixel, radius, radius);
}

void paintDraft(QPainter& painter, const Viewport& viewport, const Shape& shape, bool filled) {
  const ThemeColours& colours = themeColours();
  const QPolygonF pixels = pixelOutline(shape, viewport);
  QColor fill = shape.operation == Operation::subtract ? colours.canvas : colours.accent;
  fill.setAlphaF(shape.operation == Operation::subtract ? 0.75F : 0.2F);
  painter.setPen(
      QPen(colours.accent, pixels.size() < 3000 ? 2 : 0, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
  painter.setBrush(filled ? QBrush(fill) : QBrush());
  painter.drawPolygon(pixels);
}

void paintSelection(QPainter& painter, const Viewport& viewport, const Shape& shape, int vertex) {
  const ThemeColours& colours = themeColours();
  paintDraft(painter, viewport, shape, false);
  if (!std::holds_alternative<Circle>(shape.form)) {
    painter.setPen(QPen(colours.accent, 0, Qt::DotLine));
    painter.drawRect(handleFrame(shape, viewport));
  }
  for (const Handle& handle : handlesOf(shape, viewport)) {
    if (handle.kind == Handle::Kind::vertex) {
      paintDot(painter, handle.pixel, handle.vertex == vertex ? 5.5 : 4, handle.vertex == vertex);
    } else if (handle.kind == Handle::Kind::insert) {
      paintDot(painter, handle.pixel, 4.5, true);
      painter.setPen(QPen(colours.onAccent, 1.3));
      for (const QPointF arm : {QPointF(2.5, 0), QPointF(0, 2.5)})
        painter.drawLine(handle.pixel - arm, handle.pixel + arm);
    } else {
      painter.setPen(QPen(colours.accent, 1.5));
      painter.setBrush(colours.canvas);
      painter.drawRect(QRectF(handle.pixel - QPointF(3.5, 3.5), QSizeF(7, 7)));
    }
  }
}

void paintCrossings(QPainter& painter, const Viewport& viewport, const std::vector<Point>& places) {
  painter.setPen(QPen(themeColours().error, 2.5));
  painter.setBrush(Qt::NoBrush);
  for (const Point place : places) {
    painter.drawEllipse(viewport.toPixel(place), 10, 10);
    painter.drawEllipse(viewport.toPixel(place), 1.3, 1.3);
  }
}

void paintReadout(QPainter& painter, const Viewport& viewport, Point pointer,
                  const std::optional<Shape>& shape) {
  const QString text = readoutOf(pointer, shape);
  const ThemeColours& colours = themeColours();
  QRectF plate({}, QFontMetricsF(painter.font()).size(0, text) + QSizeF(16, 6));
  plate.moveTopRight({viewport.size.width() - 8, 8});
  painter.setPen(colours.border);
  painter.setBrush(colours.window);
  painter.drawRoundedRect(plate, 5, 5);
  painter.setPen(colours.text);
  painter.drawText(plate, Qt::AlignCenter, text);
}

}  // namespace wavebound
