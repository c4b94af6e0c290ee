#pragma once

#include <QAbstractSlider>

class QComboBox;

namespace wavebound {

class RunController;

/// The track of a run: how far the solver has come, and the time shown. A click or a drag seeks.
class TimeSlider : public QAbstractSlider {
  Q_OBJECT

 public:
  explicit TimeSlider(RunController* run);

  QSize sizeHint() const override { return {120, fontMetrics().height() + 6}; }

 private:
  void paintEvent(QPaintEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseReleaseEvent(QMouseEvent* event) override;
  QLineF track() const;
  double timeAt(int position) const;

  RunController* run_;
  bool resume_ = false;
};

/// The row under the plot: the slider, the time and the playback speed.
class Timeline : public QWidget {
  Q_OBJECT

 public:
  explicit Timeline(RunController* run);

  /// Moves through the list of speeds.
  void changeSpeed(int notches);

 private:
  QComboBox* speed_;
};

}  // namespace wavebound
