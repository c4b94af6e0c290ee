#pragma once

#include "solver/base/errors.h"
#include "solver/simulation/scheme_table.h"
#include "solver/system/initial_data.h"

namespace wavebound {

class UnseenTerm;

/// One pass over the time interval: a scheme, its estimators and its bound, on the meshes that it is given.
class Run {
 public:
  /// Computes step 0, with its shares. With no estimator it only solves, and its rows end with `cells`.
  /// `unseen` must outlive it; without one, the bounds leave that term out.
  Run(SystemStore& systems, const SystemPtr& system, std::optional<EllipticKind> elliptic,
      const Constants& constants, UnseenTerm* unseen = nullptr);

  /// Throws InputError if the numbers overflow.
  void advance(const TimeSpan& span, const SystemPtr& system, PerCell shares);

  const Integrator& integrator() const { return *scheme_.integrator; }
  const Step& step() const { return integrator().step(); }
  const std::optional<StepEstimator>& estimator() const { return estimator_; }
  const Estimates& estimates() const { return estimates_; }
  /// Of a step that kept its shares.
  const Maps& maps() const { return maps_; }
  const HistoryRow& row() const { return row_; }
  /// Only the errors are left in it.
  const InitialData& initial() const { return initial_; }
  const InitialErrors& initialErrors() const { return initialErrors_; }

 private:
  void record(PerCell shares);
  void estimate(PerCell shares, HistoryRow& row);
  void keepEstimatedMaps();

  const Setting& setting_;
  SystemStore& systems_;
  UnseenTerm* unseen_;
  InitialData initial_;
  RunningScheme scheme_;
  std::optional<StepEstimator> estimator_;
  bool paperSetting_;  ///< fixed walls and no damping
  InitialErrors initialErrors_;
  Estimates estimates_;
  Maps maps_;
  HistoryRow row_;
};

/// The numbers of a run are no longer finite.
class Overflow : public InputError {
 public:
  explicit Overflow(double time);
};

}  // namespace wavebound
