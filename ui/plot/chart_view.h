#pragma once

#include <QWidget>
#include <memory>

#include "ui/plot/chart.h"

namespace wavebound {

class ChartPainter;

/// Shows a Chart. Hovering gives a curve's value, and the boxes in the legend hide and show curves.
class ChartView : public QWidget {
  Q_OBJECT

 public:
  explicit ChartView(QWidget* parent = nullptr);
  ~ChartView() override;

  void setChart(Chart chart);
  const Chart& chart() const { return chart_; }

  /// Where the last painting put a point of the left axis, and a series' entry in the legend.
  QPointF positionOf(Point point) const;
  QRectF legendEntry(int series) const;

 signals:
  /// The user hid or showed a series; chart() has it already.
  void seriesToggled(int series, bool hidden);
  /// The user clicked a curve or its name.
  void seriesChosen(int series);
  /// The user dragged across the plot, or clicked beside the curves.
  void cursorMoved(double x);

 private:
  void paintEvent(QPaintEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void leaveEvent(QEvent* event) override;

  Chart chart_;
  std::unique_ptr<ChartPainter> painter_;
  std::optional<QPointF> hover_;
  bool dragging_ = false;
};

}  // namespace wavebound
