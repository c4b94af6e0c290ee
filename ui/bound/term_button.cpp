#include "ui/bound/term_button.h"

#include <QPainter>

#include "ui/theme/controls.h"
#include "ui/theme/term_style.h"
#include "ui/theme/theme.h"

namespace wavebound {

TermButton::TermButton(Quantity quantity, Look look) : quantity_(quantity), look_(look) {
  setObjectName("term_" + toText(term(quantity).column));
  setScheme({});
  setCheckable(true);
  setAttribute(Qt::WA_Hover);
  setFocusPolicy(Qt::TabFocus);
  setCursor(Qt::PointingHandCursor);
  setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
}

void TermButton::setScheme(Scheme scheme) {
  setText(labelOf(quantity_, scheme));
  setToolTip(plainTip(toText(term(quantity_, scheme).measures)));
}

void TermButton::display(const Reading& reading) {
  const bool same = reading.number == reading_.number && reading.remark == reading_.remark &&
                    reading.scale == reading_.scale && reading.aside == reading_.aside &&
                    reading.ratio == reading_.ratio;
  reading_ = reading;
  if (!same) update();
}

QSize TermButton::sizeHint() const {
  const QSize size = QSize(246, look_ == Look::headline ? 72 : look_ == Look::wide ? 61 : 19);
  return size * typeUnit(font());
}

void TermButton::paintEvent(QPaintEvent*) {
  const ThemeColours& theme = themeColours();
  const QColor colour = colourOf(quantity_).isValid() ? colourOf(quantity_) : theme.text;
  const double radius = (look_ != Look::row ? 7 : 4) * typeUnit(font());
  const QRectF box = QRectF(rect()).adjusted(0.5, 0.5, -0.5, -0.5);
  QPainter painter(this);
  painter.setRenderHint(QPainter::Antialiasing);
  const QColor ground = look_ != Look::row ? theme.canvas : theme.window;
  painter.setPen(look_ != Look::row ? theme.border : QColor(Qt::transparent));
  painter.setBrush(underMouse() ? blend(ground, theme.text, 0.06) : ground);
  painter.drawRoundedRect(box, radius, radius);
  if (look_ != Look::row) {
    paintCard(painter, colour);
  } else {
    paintRow(painter, colour);
  }
  painter.setBrush(Qt::NoBrush);
  painter.setPen(QPen(colour, 1.5));
  if (isChecked()) painter.drawRoundedRect(box.adjusted(0.25, 0.25, -0.25, -0.25), radius, radius);
  painter.setPen(QPen(theme.text, 1, Qt::DotLine));
  if (hasFocus()) painter.drawRect(box.adjusted(2, 2, -2, -2));
}

void TermButton::paintCard(QPainter& painter, const QColor& colour) const {
  const ThemeColours& theme = themeColours();
  const double unit = typeUnit(font());
  const double room = width() - 15 * unit;
  const auto line = [&](double baseline, double size, QFont::Weight weight, const QColor& ink,
                        const QString& words, bool right = false) {
    QFont type = scaledFont(font(), size, weight);
    const double length = QFontMetricsF(type).horizontalAdvance(words);
    if (length > room) type.setPixelSize(static_cast<int>(type.pixelSize() * room / length));
    painter.setFont(type);
    painter.setPen(ink);
    painter.drawText(QPointF(8 * unit + (right ? room - length : 0), baseline * unit), words);
  };
  const QColor toned = reading_.tone == Tone::plain  ? theme.mutedText
                       : reading_.tone == Tone::good ? theme.good
                                                     : theme.warning;
  const QFont::Weight stress = reading_.tone == Tone::plain ? QFont::Normal : QFont::DemiBold;
  line(17, 1, QFont::DemiBold, blend(colour, theme.text, 0.25), text());
  line(17, 1, stress, toned, reading_.remark, true);
  const bool large = look_ == Look::headline;
  line(large ? 46 : 37, large ? 2.1 : 1.25, QFont::DemiBold, theme.text, reading_.number);
  const double foot = large ? 64 : 53;
  line(foot, 0.92, reading_.alarming ? QFont::DemiBold : QFont::Normal,
       reading_.alarming ? theme.warning : theme.mutedText, reading_.scale);
  line(foot, 0.92, QFont::Normal, theme.mutedText, reading_.aside, true);
}

void TermButton::paintRow(QPainter& painter, const QColor& colour) const {
  const ThemeColours& theme = themeColours();
  const double unit = typeUnit(font());
  painter.setPen(Qt::NoPen);
  painter.setBrush(blend(theme.window, colour, 0.33));
  if (reading_.share > 0.01)
    painter.drawRoundedRect(QRectF(0, 1, reading_.share * width(), height() - 2), 3 * unit, 3 * unit);
  painter.setBrush(colour);
  painter.drawRoundedRect(QRectF(0, 1, 4 * unit, height() - 2), 2 * unit, 2 * unit);

  const QRectF line = QRectF(rect()).adjusted(9 * unit, 0, -3 * unit, 0);
  const QRectF beforeRemark =
      line.adjusted(0, 0, isTotal(quantity_) || quantity_ == Quantity::normMax ? 0 : -38 * unit, 0);
  const QString& number = reading_.number;
  double room = beforeRemark.width() - fontMetrics().horizontalAdvance(number + ' ');
  if (!reading_.ratio.isEmpty()) {
    room = std::min(room - 3 * unit, beforeRemark.width() - 50 * unit);
    painter.setPen(theme.accent);
    painter.drawText(QRectF(line.topLeft(), QSizeF(room, line.height())), Qt::AlignVCenter | Qt::AlignRight,
                     reading_.ratio);
    room -= fontMetrics().horizontalAdvance(reading_.ratio + ' ');
  }
  painter.setPen(number == "0" ? theme.mutedText : theme.text);
  painter.drawText(line, Qt::AlignVCenter, fontMetrics().elidedText(text(), Qt::ElideRight, qRound(room)));
  painter.drawText(beforeRemark, Qt::AlignVCenter | Qt::AlignRight, number);
  painter.setFont(scaledFont(font(), 1, QFont::DemiBold));
  painter.drawText(line, Qt::AlignVCenter | Qt::AlignRight, reading_.remark);
  const double taken = fontMetrics().horizontalAdvance(text() + "  ");
  painter.setFont(scaledFont(font(), 0.92, QFont::Normal));
  painter.setPen(theme.mutedText);
  if (painter.fontMetrics().horizontalAdvance(reading_.aside) < room - taken)
    painter.drawText(line.adjusted(taken, 0, 0, 0), Qt::AlignVCenter, reading_.aside);
}

}  // namespace wavebound
