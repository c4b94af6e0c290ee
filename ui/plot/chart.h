#pragma once

#include <QColor>
#include <QString>
#include <QStringList>
#include <optional>
#include <vector>

#include "solver/geometry/point.h"

namespace wavebound {

struct ChartAxis {
  QString title;
  bool logarithmic = false;
  std::optional<double> min;  ///< unset: from the data
  std::optional<double> max;
  std::vector<double> ticks;  ///< empty: round values
  QStringList tickNames;      ///< one for each of `ticks`; empty: their numbers
};

enum class LineStyle { solid, dashed, dotted, none };

/// Points that are not finite, or not positive on a logarithmic axis, are left out.
struct ChartSeries {
  QString name;   ///< plain text; a series without one stays out of the legend
  QColor colour;  ///< invalid: the colour of text
  std::vector<Point> points;
  LineStyle line = LineStyle::solid;
  double width = 2;
  bool markers = false;
  bool hidden = false;       ///< not drawn
  bool highlighted = false;  ///< drawn on top, with a halo
  bool onRightAxis = false;
  bool inLegend = true;          ///< otherwise its name shows only on hovering
  QString shortName;             ///< for a legend that would crowd the plot; empty: the name
  std::vector<Point> lowerEdge;  ///< makes the series a band, filled from here up to `points`
  std::optional<int> symbol;     ///< a shape set along the curve, which tells it from the others in grey
  QString tag;                   ///< written to the left of the leftmost point
  std::optional<int> panel;      ///< one of the chart's panels; unset: the main plot
};

/// A plot as a plain value.
struct Chart {
  ChartAxis x;
  ChartAxis y;
  ChartAxis right;  ///< shown if a series uses it
  std::vector<ChartSeries> series;
  std::vector<double> marks;  ///< ticks along the foot of the plot, at these x
  QString marksName;          ///< their entry in the legend
  std::optional<double> cursor;
  /// Small plots beside the main one, on the same x. Each has its axis's title above it.
  std::vector<ChartAxis> panels;
  QString message;  ///< shown in the middle, when there is nothing to draw
};

}  // namespace wavebound
