#include "ui/views/field_axes.h"

#include <QPainter>

#include "ui/theme/theme.h"

namespace wavebound {

void paintAxes(QPainter& painter, const FieldLayout& layout, const Box& domain) {
  const QRectF seen =
      QRectF(layout.positionOf(domain.low), layout.positionOf(domain.high)).normalized() & layout.area;
  if (seen.isEmpty()) return;
  const ThemeColours& theme = themeColours();
  const double unit = typeUnit(painter.font());
  const QFontMetricsF metrics(painter.font());
  const Point low = layout.pointAt(seen.bottomLeft());
  const Point high = layout.pointAt(seen.topRight());
  const QPointF origin = seen.bottomLeft() + unit * QPointF(-4, 4);
  const auto write = [&](QPointF anchor, int alignment, const QString& text) {
    painter.drawText(QRectF(anchor, QSizeF(0, 0)), alignment | Qt::TextDontClip, text);
  };

  painter.setPen(QPen(theme.mutedText, 0.9 * unit));
  painter.drawLine(QPointF(seen.left(), origin.y()), QPointF(seen.right(), origin.y()));
  painter.drawLine(QPointF(origin.x(), seen.top()), QPointF(origin.x(), seen.bottom()));
  double taken = -1e9;
  for (const Tick& tick : Scale{low.x, high.x}.ticks(static_cast<int>(seen.width() / (50 * unit)))) {
    const QPointF at(layout.positionOf({tick.value, 0}).x(), origin.y());
    painter.drawLine(at, at + QPointF(0, 3 * unit));
    const double half = metrics.horizontalAdvance(tick.label + ' ') / 2;
    if (at.x() - half < taken) continue;
    write(at + QPointF(0, 3 * unit), Qt::AlignHCenter | Qt::AlignTop, tick.label);
    taken = at.x() + half;
  }
  double widest = 0;
  for (const Tick& tick : Scale{low.y, high.y}.ticks(static_cast<int>(seen.height() / (36 * unit)))) {
    const QPointF at(origin.x(), layout.positionOf({0, tick.value}).y());
    painter.drawLine(at, at + QPointF(3 * unit, 0));
    write(at - QPointF(5 * unit, 0), Qt::AlignRight | Qt::AlignVCenter, tick.label);
    widest = std::max(widest, metrics.horizontalAdvance(tick.label));
  }
  painter.setPen(theme.text);
  write({seen.center().x(), origin.y() + 24 * unit}, Qt::AlignCenter, "x");
  write({origin.x() - widest - 14 * unit, seen.center().y()}, Qt::AlignCenter, "y");
}

double roomForAxis(const Box& domain, const QFont& font) {
  double widest = 0;
  for (const Tick& tick : Scale{domain.low.y, domain.high.y}.ticks(16))
    widest = std::max(widest, QFontMetricsF(font).horizontalAdvance(tick.label));
  return std::max(52 * typeUnit(font), widest + 22 * typeUnit(font));
}

}  // namespace wavebound
