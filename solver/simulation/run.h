#pragma once

#include "solver/scheme/initial_data.h"
#include "solver/simulation/bounds.h"

namespace wavebound {

/// One pass over the time interval: a scheme, its estimators and the bounds, on the meshes that it is given.
class Run {
 public:
  /// Computes step 0, with its shares.
  Run(MeshStore& meshes, const MeshPtr& mesh, EllipticKind elliptic, const Constants& constants);

  void advance(const TimeSpan& span, const MeshPtr& mesh, Shares shares);

  const Step& step() const { return scheme_->step(); }
  const StepEstimator& estimator() const { return estimator_; }
  const Estimates& estimates() const { return estimates_; }
  const HistoryRow& row() const { return row_; }
  /// Only the errors are left in it.
  const InitialData& initial() const { return initial_; }

 private:
  void estimate(Shares shares);

  InitialData initial_;
  std::unique_ptr<TimeScheme> scheme_;
  StepEstimator estimator_;
  Bounds bounds_;
  Estimates estimates_;
  HistoryRow row_;
};

}  // namespace wavebound
