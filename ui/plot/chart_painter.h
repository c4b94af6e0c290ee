#pragma once

#include <QFont>
#include <QRectF>

#include "ui/plot/chart.h"
#include "ui/plot/scale.h"

class QPainter;

namespace wavebound {

/// Where the parts of a chart lie on a page.
struct ChartLayout {
  QSizeF page;
  QRectF plot;
  Scale x;
  Scale y;
  std::optional<Scale> right;
  /// One box for each series, empty if it has no name, and a last one for the marks.
  std::vector<QRectF> legend;
  bool shortNames = false;

  QPointF origin;                   ///< of a panel's page, on that of its chart
  std::vector<ChartLayout> panels;  ///< `page` is what they leave

  /// The layout of the plot that a series is in.
  const ChartLayout& of(const ChartSeries& series) const {
    return series.panel ? panels[*series.panel] : *this;
  }
  QPointF positionOf(Point point, bool onRightAxis = false) const;
};

ChartLayout layOutChart(const Chart& chart, QSizeF page, const QFont& font);

/// Draws the chart with vtkChartXY, in the painter's font and the theme's colours.
void paintChart(QPainter& painter, const Chart& chart, const ChartLayout& layout);

QColor colourOf(const ChartSeries& series);

/// A box of plain text beside `anchor`, kept inside `page`.
void paintCallout(QPainter& painter, QPointF anchor, const QString& text, QSizeF page);

}  // namespace wavebound
