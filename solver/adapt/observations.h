#pragma once

#include "solver/adapt/plan.h"
#include "solver/estimators/step_estimator.h"

namespace wavebound {

/// Where and when a pass found its error.
class Observations {
 public:
  /// `initial` has the shares of the initial terms of the sharp bound. The plan must outlive this.
  Observations(const Plan& plan, Squares initial);

  /// Whether record() would like this step's shares.
  bool wantsShares(const TimeSpan& span) const;

  /// For each step from 1 on, with the sharp bound and its θ so far.
  void record(const Step& step, const Estimates& estimates, double bound, double theta);

  struct Slot {
    std::vector<double> b, d;  ///< sums of the shares of b² and d², on the slot's mesh
    int samples = 0;
    int steps = 0;
    double duration = 0;
    double theta = 0;  ///< what the slot added to θ
  };

  const Plan& plan() const { return plan_; }
  const PerSlot<Slot>& perSlot() const { return slots_; }
  const Squares& initial() const { return initial_; }
  /// The two parts of the sharp bound.
  double spacePart() const { return bound_ - theta_; }
  double timePart() const { return theta_; }

 private:
  const Plan& plan_;
  Squares initial_;
  PerSlot<Slot> slots_;
  double bound_ = 0;
  double theta_ = 0;
};

}  // namespace wavebound
