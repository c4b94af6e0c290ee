#pragma once

#include <QWidget>

#include "solver/problem/problem.h"
#include "ui/base/background_job.h"

namespace wavebound {

/// A small plot of the step k against t, computed in the background.
class StepPreview : public QWidget {
  Q_OBJECT

 public:
  explicit StepPreview(QWidget* parent = nullptr);

  void showSteps(const Problem& problem);
  /// The corners of the staircase (t, k). Empty if the steps are faulty.
  const std::vector<Point>& staircase() const { return staircase_; }

  QSize sizeHint() const override;

 private:
  void paintEvent(QPaintEvent* event) override;

  std::optional<Problem> shown_;  ///< only what the steps depend on
  std::vector<Point> staircase_;
  int steps_ = 0;
  BackgroundJob job_;
};

}  // namespace wavebound
