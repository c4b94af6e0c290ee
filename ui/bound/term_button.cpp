#include "ui/bound/term_button.h"

#include <QPainter>

#include "ui/plot/scale.h"
#include "ui/theme/controls.h"
#include "ui/theme/term_style.h"
#include "ui/theme/theme.h"

namespace wavebound {

TermButton::TermButton(Quantity quantity, Look look) : quantity_(quantity), look_(look) {
  setObjectName("term_" + toText(term(quantity).column));
  setText(labelOf(quantity));
  setToolTip(plainTip(toText(term(quantity).measures)));
  setCheckable(true);
  setAttribute(Qt::WA_Hover);
  setFocusPolicy(Qt::TabFocus);
  setCursor(Qt::PointingHandCursor);
  setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
}

void TermButton::display(double value, const QString& remark, double share) {
  const bool same = prettyNumber(value) == prettyNumber(value_) && remark == remark_;
  value_ = value;
  remark_ = remark;
  share_ = share;
  if (!same) update();
}

QSize TermButton::sizeHint() const {
  return (look_ == Look::headline ? QSize(118, 68) : QSize(246, 20)) * typeUnit(font());
}

void TermButton::paintEvent(QPaintEvent*) {
  const ThemeColours& theme = themeColours();
  const QColor colour = colourOf(quantity_).isValid() ? colourOf(quantity_) : theme.text;
  const double radius = (look_ == Look::headline ? 7 : 4) * typeUnit(font());
  const QRectF box = QRectF(rect()).adjusted(0.5, 0.5, -0.5, -0.5);
  QPainter painter(this);
  painter.setRenderHint(QPainter::Antialiasing);
  const QColor ground = look_ == Look::headline ? theme.canvas : theme.window;
  painter.setPen(look_ == Look::headline ? theme.border : QColor(Qt::transparent));
  painter.setBrush(underMouse() ? blend(ground, theme.text, 0.06) : ground);
  painter.drawRoundedRect(box, radius, radius);
  if (look_ == Look::headline) {
    paintHeadline(painter, colour);
  } else {
    paintRow(painter, colour);
  }
  if (!isChecked() && !hasFocus()) return;
  painter.setPen(QPen(hasFocus() ? theme.accent : colour, 1.5));
  painter.setBrush(Qt::NoBrush);
  painter.drawRoundedRect(box.adjusted(0.25, 0.25, -0.25, -0.25), radius, radius);
}

void TermButton::paintHeadline(QPainter& painter, const QColor& colour) const {
  const double unit = typeUnit(font());
  const auto line = [&](double baseline, const QFont& type, const QColor& ink, const QString& words) {
    painter.setFont(type);
    painter.setPen(ink);
    painter.drawText(unit * QPointF(9, baseline), words);
  };
  line(18, scaledFont(font(), 1, QFont::DemiBold), blend(colour, themeColours().text, 0.25), text());
  line(42, scaledFont(font(), 1.55, QFont::DemiBold), themeColours().text, prettyNumber(value_));
  line(59, scaledFont(font(), 0.92), themeColours().mutedText, remark_);
}

void TermButton::paintRow(QPainter& painter, const QColor& colour) const {
  const ThemeColours& theme = themeColours();
  const double unit = typeUnit(font());
  painter.setPen(Qt::NoPen);
  painter.setBrush(blend(theme.window, colour, 0.33));
  if (share_ > 0.01)
    painter.drawRoundedRect(QRectF(0, 1, share_ * width(), height() - 2), 3 * unit, 3 * unit);
  painter.setBrush(colour);
  painter.drawRoundedRect(QRectF(0, 1, 4 * unit, height() - 2), 2 * unit, 2 * unit);

  const QRectF line = QRectF(rect()).adjusted(9 * unit, 0, -3 * unit, 0);
  const QRectF beforeRemark = line.adjusted(0, 0, -38 * unit, 0);
  const QString number = prettyNumber(value_, 2);
  const double room = beforeRemark.width() - fontMetrics().horizontalAdvance(number + ' ');
  painter.setPen(value_ == 0 ? theme.mutedText : theme.text);
  painter.drawText(line, Qt::AlignVCenter, fontMetrics().elidedText(text(), Qt::ElideRight, qRound(room)));
  painter.drawText(beforeRemark, Qt::AlignVCenter | Qt::AlignRight, number);
  painter.setFont(scaledFont(font(), 1, QFont::DemiBold));
  painter.drawText(line, Qt::AlignVCenter | Qt::AlignRight, remark_);
}

}  // namespace wavebound
