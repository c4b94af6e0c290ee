#include "ui/theme/section.h"

#include <QPainter>

#include "ui/theme/theme.h"

namespace wavebound {

SectionHeading::SectionHeading(const QString& title, QWidget* body) : body_(body) {
  setText(title);
  setObjectName(title + " section");
  setCheckable(true);
  setFocusPolicy(Qt::TabFocus);
  setAttribute(Qt::WA_Hover);
  setCursor(Qt::PointingHandCursor);
  setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);
  body->hide();
  connect(this, &QAbstractButton::toggled, body, &QWidget::setVisible);
}

void SectionHeading::setSummary(const QString& summary) {
  summary_ = summary;
  setAccessibleDescription(summary);
  update();
}

QSize SectionHeading::sizeHint() const { return {100, fontMetrics().height() + 13}; }

void SectionHeading::paintEvent(QPaintEvent*) {
  const ThemeColours& colours = themeColours();
  QPainter painter(this);
  painter.fillRect(0, 0, width(), 1, colours.border);
  painter.setPen(QPen(colours.text, 1, Qt::DotLine));
  if (hasFocus()) painter.drawRect(rect().adjusted(0, 3, -1, -3));
  painter.setRenderHint(QPainter::Antialiasing);
  const double unit = 3.5 * typeScale();
  const QPointF centre(unit + 2, height() / 2.0 + 0.5);
  QPolygonF chevron({{-unit / 2, -unit}, {unit / 2, 0}, {-unit / 2, unit}});
  painter.setPen(QPen(colours.mutedText, 1.6, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
  painter.drawPolyline(QTransform().rotate(isChecked() ? 90 : 0).map(chevron).translated(centre));

  QRectF room = QRectF(rect()).adjusted(4.5 * unit, 1, 0, 0);
  painter.setFont(scaledFont(font(), 1, QFont::DemiBold));
  painter.setPen(underMouse() ? colours.accent : colours.text);
  painter.drawText(room, Qt::AlignVCenter, text());
  room.adjust(painter.fontMetrics().horizontalAdvance(text()) + 10, 0, 0, 0);
  painter.setFont(font());
  painter.setPen(colours.mutedText);
  painter.drawText(room, Qt::AlignVCenter | Qt::AlignRight,
                   fontMetrics().elidedText(summary_, Qt::ElideRight, static_cast<int>(room.width())));
}

}  // namespace wavebound
