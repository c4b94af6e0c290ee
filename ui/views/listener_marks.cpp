#include "ui/views/listener_marks.h"

#include <QPainter>
#include <QPainterPath>

#include "ui/base/number_text.h"
#include "ui/theme/theme.h"
#include "ui/views/field_painter.h"

namespace wavebound {
namespace {

constexpr double reachPixels = 9;

/// To a decimal that is as short as a pixel allows.
Point shortened(Point point, const FieldLayout& layout) {
  const double unit = std::pow(10.0, std::floor(std::log10(2 / layout.pixelsPerUnit)));
  return {nearestMultiple(point.x, unit), nearestMultiple(point.y, unit)};
}

/// Makes a line level or upright if it nearly is.
Point squared(Point end, Point other) {
  constexpr double slope = 0.05;
  const Point span = end - other;
  if (std::abs(span.y) < slope * std::abs(span.x)) return {end.x, other.y};
  return std::abs(span.x) < slope * std::abs(span.y) ? Point{other.x, end.y} : end;
}

void paintName(QPainter& painter, const QString& name, QPointF at, const QRectF& area, double unit) {
  const QFontMetricsF metrics(painter.font());
  const QString text = metrics.elidedText(name.simplified(), Qt::ElideRight, 110 * unit);
  QRectF plate({}, metrics.size(0, text) + QSizeF(6 * unit, 0));
  plate.moveBottomLeft(at + unit * QPointF(7, -5));
  if (plate.right() > area.right()) plate.moveRight(at.x() - 7 * unit);
  if (plate.top() < area.top()) plate.moveTop(at.y() + 5 * unit);
  QColor paper = themeColours().canvas;
  paper.setAlpha(205);
  painter.setPen(Qt::NoPen);
  painter.setBrush(paper);
  painter.drawRoundedRect(plate, 3 * unit, 3 * unit);
  painter.setPen(themeColours().text);
  painter.drawText(plate, Qt::AlignCenter, text);
}

}  // namespace

void paintMarks(QPainter& painter, const std::vector<ListenerMark>& marks, const FieldLayout& layout) {
  const ThemeColours& theme = themeColours();
  const double unit = typeUnit(painter.font());
  painter.save();
  painter.setClipRect(layout.area);
  for (const auto& [listener, colour] : marks) {
    const QLineF line(layout.positionOf(listener.from), layout.positionOf(listener.to));
    const QColor ink = colour.isValid() ? colour : theme.mutedText;
    if (!listener.isProbe()) {
      for (const auto& [shade, width] : {std::pair(theme.canvas, 3.8), {ink, 1.8}}) {
        painter.setPen(QPen(shade, width * unit));
        painter.drawLine(line);
      }
    }
    const double radius = unit * (!colour.isValid() ? 2.2 : listener.isProbe() ? 5 : 3.8);
    painter.setPen(QPen(theme.canvas, radius / 3));
    painter.setBrush(ink);
    painter.drawEllipse(line.p1(), radius, radius);
    if (!listener.isProbe()) painter.drawEllipse(line.p2(), radius, radius);
  }
  painter.setFont(scaledFont(painter.font(), 0.9));
  for (const auto& [listener, colour] : marks) {
    const QPointF at = layout.positionOf(listener.to);
    if (colour.isValid() && !listener.name.isEmpty() && layout.area.contains(at))
      paintName(painter, listener.name, at, layout.area, unit);
  }
  painter.restore();
}

std::optional<MarkDrag> MarkDrag::grab(const std::vector<ListenerMark>& marks, const FieldLayout& layout,
                                       QPointF at, bool lines) {
  const Point point = layout.pointAt(at);
  std::optional<MarkDrag> nearest;
  double reach = reachPixels * typeScale() / layout.pixelsPerUnit;
  const auto consider = [&](const Listener& listener, Part part, double distance) {
    if (distance >= reach) return;
    reach = distance;
    nearest = MarkDrag(listener, listener.isProbe() ? Part::both : part, at);
  };
  for (const ListenerMark& mark : marks) {
    consider(mark.listener, Part::from, length(mark.listener.from - point));
    consider(mark.listener, Part::to, length(mark.listener.to - point));
  }
  if (nearest || !lines) return nearest;
  reach /= 2;
  for (const ListenerMark& mark : marks) {
    if (!mark.listener.isProbe())
      consider(mark.listener, Part::both, distanceToSegment(point, mark.listener.from, mark.listener.to));
  }
  return nearest;
}

MarkDrag MarkDrag::draw(const FieldLayout& layout, QPointF at) {
  const Point point = shortened(layout.pointAt(at), layout);
  return {{.from = point, .to = point}, Part::to, at};
}

void MarkDrag::moveTo(const FieldLayout& layout, QPointF at) {
  const bool drawn = start_.name.isEmpty();
  const bool far = QLineF(pressed_, at).length() > (drawn ? reachPixels : 3);
  travelled_ = far || (travelled_ && !drawn);
  listener_ = start_;
  if (!travelled_) return;
  const Point travel = layout.pointAt(at) - layout.pointAt(pressed_);
  if (part_ != Part::to) listener_.from = shortened(start_.from + travel, layout);
  if (part_ != Part::from) listener_.to = shortened(start_.to + travel, layout);
  if (part_ == Part::from) listener_.from = squared(listener_.from, listener_.to);
  if (part_ == Part::to) listener_.to = squared(listener_.to, listener_.from);
  if (drawn) listener_.kind = Listener::Kind::cut;
}

}  // namespace wavebound
