#pragma once

#include <QLabel>

#include "solver/problem/problem.h"
#include "ui/base/background_job.h"

namespace wavebound {

/// Tells the largest stable step of a scheme that has one, computed in the background.
class StableStepNote : public QLabel {
  Q_OBJECT

 public:
  StableStepNote();

  void follow(const Problem& problem);

 private:
  void describe();

  std::optional<Problem> asked_;  ///< only what the step depends on
  TimeSettings time_;
  std::optional<double> step_;
  BackgroundJob job_{BackgroundJob::Manner::modest};
};

}  // namespace wavebound
