#pragma once

#include <QWidget>

#include "ui/plot/chart_painter.h"

namespace wavebound {

/// Shows a Chart. Hovering gives a curve's value, and the boxes in the legend hide and show curves.
class ChartView : public QWidget {
  Q_OBJECT

 public:
  explicit ChartView(QWidget* parent = nullptr);

  void setChart(Chart chart);
  const Chart& chart() const { return chart_; }

  /// Where a point of the left axis lies, and a series' entry in the legend, which starts with its box.
  QPointF positionOf(Point point) const;
  QRectF legendEntry(int series) const;
  /// The name and the value of the curve under the mouse.
  QString hoverText() const;

 signals:
  /// The user hid or showed a series; chart() has it already.
  void seriesToggled(int series, bool hidden);
  /// The user clicked a curve or its name.
  void seriesChosen(int series);
  /// The user clicked a curve, nearest to this one of its points.
  void pointChosen(int series, wavebound::Point point);
  /// The user dragged across the plot, or clicked beside the curves.
  void cursorMoved(double x);

 private:
  void paintEvent(QPaintEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void leaveEvent(QEvent* event) override;

  struct Hit {
    int series = 0;
    Point point;
  };
  ChartLayout chartLayout() const;
  std::optional<int> legendEntryAt(QPointF position) const;
  std::optional<Hit> curveNear(QPointF position) const;
  std::optional<Hit> hoveredCurve() const;
  void moveCursor(QPointF position);

  Chart chart_;
  std::optional<QPointF> hover_;
  bool dragging_ = false;
};

}  // namespace wavebound
