#pragma once

#include "ui/plot/chart_painter.h"

namespace wavebound {

/// Flows the entries along the top of the page, and returns their lower edge.
double layOutLegend(const Chart& chart, ChartLayout& layout, const QFont& font);

/// Also paints the chart's marks, whose entry comes last.
void paintLegend(QPainter& painter, const Chart& chart, const ChartLayout& layout);

/// The shape of a series that has a `symbol`.
void paintSymbol(QPainter& painter, const ChartSeries& series, QPointF at);

/// The fill of a band.
QColor bandColourOf(const ChartSeries& series);

}  // namespace wavebound
