#include "ui/views/outline_painting.h"

#include <QPainter>
#include <QPainterPath>

#include "ui/theme/term_style.h"
#include "ui/theme/theme.h"

namespace wavebound {
namespace {

void strokeAs(QPainter& painter, LineKind kind, const QPainterPath& path, double unit) {
  const QColor paper = themeColours().canvas;
  const QColor ink = blend(paper, themeColours().text, 0.85);
  const auto stroke = [&](const QColor& colour, double width, const QList<qreal>& dashes = {},
                          Qt::PenCapStyle cap = Qt::FlatCap) {
    QPen pen(colour, width * unit, Qt::SolidLine, cap, Qt::RoundJoin);
    if (!dashes.isEmpty()) pen.setDashPattern(dashes);
    painter.strokePath(path, pen);
  };
  switch (kind) {
    case LineKind::fixed:
      return stroke(ink, 2.6);
    case LineKind::free:
      stroke(ink, 4);
      return stroke(paper, 2);
    case LineKind::open:
      stroke(paper, 1.5);
      return stroke(ink, 1.5, {3.4, 2.6});
    case LineKind::driven:
      stroke(paper, 10.5, {3.4 / 10.5, 2.6 / 10.5});
      return stroke(colourOf(Quantity::energyIn), 9.5, {2.6 / 9.5, 3.4 / 9.5});
    case LineKind::medium:
      // Each dot has a rim, so that it shows on light and on dark colours.
      stroke(paper, 3.2, {0.01, 4.4 / 3.2 - 0.01}, Qt::RoundCap);
      return stroke(ink, 2, {0.016, 4.4 / 2 - 0.016}, Qt::RoundCap);
  }
}

}  // namespace

void paintOutlines(QPainter& painter, const Outlines& outlines, const std::function<QPointF(Point)>& place,
                   const QRectF& view, double unit) {
  for (const LineKind kind :
       {LineKind::medium, LineKind::driven, LineKind::open, LineKind::free, LineKind::fixed}) {
    QPainterPath path;
    for (const Segment& edge : outlines[kind]) {
      const QPointF from = place(edge.from);
      const QPointF to = place(edge.to);
      if (!QRectF(from, to).normalized().adjusted(-1, -1, 1, 1).intersects(view)) continue;
      if (path.isEmpty() || path.currentPosition() != from) path.moveTo(from);
      path.lineTo(to);
    }
    strokeAs(painter, kind, path, unit);
  }
}

void paintLineSample(QPainter& painter, LineKind kind, QPointF centre, double unit) {
  QPainterPath path(centre - QPointF(8 * unit, 0));
  path.lineTo(centre + QPointF(6 * unit, 0));
  strokeAs(painter, kind, path, unit);
}

QString nameOf(LineKind kind) {
  constexpr std::array names{"fixed", "free", "open", "medium", "driven"};
  return names.at(static_cast<std::size_t>(kind));
}

}  // namespace wavebound
