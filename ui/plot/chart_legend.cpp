#include "ui/plot/chart_legend.h"

#include <QPainter>
#include <numbers>

#include "ui/theme/theme.h"

namespace wavebound {
namespace {

const QString& legendName(const ChartSeries& series, const ChartLayout& layout) {
  return (layout.shortNames || series.hidden) && !series.shortName.isEmpty() ? series.shortName : series.name;
}

void paintSwatch(QPainter& painter, const ChartSeries& series, const QColor& colour, QPointF middle) {
  const double unit = typeUnit(painter.font());
  const QPointF reach(8 * unit, 0);
  const bool broken = series.line == LineStyle::dashed || series.line == LineStyle::dotted;
  if (!series.hidden && !series.lowerEdge.empty()) {
    painter.setPen(QPen(colour, unit));
    painter.setBrush(bandColourOf(series));
    painter.drawRect(QRectF(middle - unit * QPointF(7, 4), unit * QSizeF(14, 8)));
  } else if (!series.hidden && (broken || series.symbol)) {
    QPen pen(colour, (broken ? 2.5 : series.width) * unit, Qt::SolidLine, Qt::FlatCap);
    if (broken)
      pen.setDashPattern(series.line == LineStyle::dashed ? QList<qreal>{2.4, 1.2} : QList<qreal>{1, 1.5});
    painter.setPen(pen);
    if (series.line != LineStyle::none) painter.drawLine(middle - reach, middle + reach);
  } else {
    painter.setPen(QPen(colour, 1.4 * unit));
    painter.setBrush(series.hidden ? QBrush() : QBrush(colour));
    painter.drawRoundedRect(QRectF(middle - unit * QPointF(5, 5), unit * QSizeF(10, 10)), 2 * unit, 2 * unit);
  }
  if (series.symbol && !series.hidden) paintSymbol(painter, series, middle);
}

void paintEntry(QPainter& painter, const ChartSeries& series, const QString& name, const QRectF& box) {
  const ThemeColours& colours = themeColours();
  const double unit = typeUnit(painter.font());
  const QColor colour = series.hidden ? blend(colours.canvas, colourOf(series), 0.45) : colourOf(series);
  if (series.highlighted) {
    painter.setPen(Qt::NoPen);
    painter.setBrush(blend(colours.canvas, colour, 0.18));
    painter.drawRoundedRect(box.adjusted(-4 * unit, 0, 4 * unit, 0), 4 * unit, 4 * unit);
  }
  paintSwatch(painter, series, colour, {box.left() + 8 * unit, box.center().y()});
  painter.setPen(series.hidden ? blend(colours.canvas, colours.text, 0.55) : colours.text);
  painter.drawText(box.adjusted(20 * unit, 0, 0, 0), Qt::AlignVCenter | Qt::TextDontClip, name);
}

void paintMarks(QPainter& painter, const Chart& chart, const ChartLayout& layout) {
  const double unit = typeUnit(painter.font());
  const auto mark = [&](double x, double foot) {
    painter.drawLine(QPointF(x, foot), QPointF(x, foot - 8 * unit));
  };
  painter.setPen(QPen(themeColours().warning, 1.4 * unit, Qt::SolidLine, Qt::FlatCap));
  for (const double x : chart.marks) mark(layout.positionOf({x, 1}).x(), layout.plot.bottom());
  const QRectF& box = layout.legend.back();
  if (box.isEmpty()) return;
  for (const double x : {4, 8, 12}) mark(box.left() + x * unit, box.center().y() + 4 * unit);
  painter.setPen(themeColours().text);
  painter.drawText(box.adjusted(20 * unit, 0, 0, 0), Qt::AlignVCenter | Qt::TextDontClip, chart.marksName);
}

}  // namespace

double layOutLegend(const Chart& chart, ChartLayout& layout, const QFont& font) {
  const QFontMetricsF metrics(font);
  const double unit = typeUnit(font);
  const double margin = 10 * unit;
  QPointF at(margin, 4 * unit);
  double bottom = 0;
  layout.legend.clear();
  const auto place = [&](const QString& name) {
    if (name.isEmpty()) return QRectF();
    const QSizeF size(metrics.horizontalAdvance(name) + 22 * unit, 18 * unit);
    if (at.x() > margin && at.x() + size.width() > layout.page.width() - margin) at = {margin, bottom};
    const QRectF box(at, size);
    at.rx() += size.width() + 12 * unit;
    bottom = box.bottom();
    return box;
  };
  for (const ChartSeries& series : chart.series) {
    layout.legend.push_back(place(series.inLegend ? legendName(series, layout) : QString()));
  }
  layout.legend.push_back(place(chart.marks.empty() ? QString() : chart.marksName));
  return bottom;
}

void paintLegend(QPainter& painter, const Chart& chart, const ChartLayout& layout) {
  for (std::size_t i = 0; i < chart.series.size(); ++i) {
    if (!layout.legend[i].isEmpty())
      paintEntry(painter, chart.series[i], legendName(chart.series[i], layout), layout.legend[i]);
  }
  paintMarks(painter, chart, layout);
}

void paintSymbol(QPainter& painter, const ChartSeries& series, QPointF at) {
  struct Figure {
    int corners;
    double turn;  ///< of the first corner from the top, in corners
    double radius;
    double waist = 1;  ///< the share of the radius at every other corner
  };
  // A disc, a square, two triangles, a diamond, a star and a cross; then the same, hollow.
  constexpr std::array<Figure, 7> figures{{{20, 0, 3.8},
                                           {4, 0.5, 4.8},
                                           {3, 0, 5.2},
                                           {3, 0.5, 5.2},
                                           {4, 0, 5},
                                           {10, 0, 6, 0.45},
                                           {8, 1, 6, 0.35}}};
  const std::size_t symbol = series.symbol.value_or(0);
  const Figure& figure = figures[symbol % figures.size()];
  const double unit = typeUnit(painter.font());
  QPolygonF outline;
  for (int i = 0; i < figure.corners; ++i) {
    const double angle = 2 * std::numbers::pi * (i + figure.turn) / figure.corners;
    outline << at + unit * figure.radius * (i % 2 == 0 ? 1 : figure.waist) *
                        QPointF(std::sin(angle), -std::cos(angle));
  }
  const QColor ink = blend(colourOf(series), themeColours().text, 0.3);
  painter.setPen(QPen(ink, 1.1 * unit, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
  painter.setBrush(symbol / figures.size() % 2 == 0 ? ink : themeColours().canvas);
  painter.drawPolygon(outline);
}

QColor bandColourOf(const ChartSeries& series) {
  QColor colour = colourOf(series);
  colour.setAlphaF(series.line == LineStyle::solid ? 0.3F : 0.12F);
  return colour;
}

}  // namespace wavebound
