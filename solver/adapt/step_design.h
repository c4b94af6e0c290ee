#pragma once

#include "solver/adapt/observations.h"

namespace wavebound {

/// Designs time steps, taking each slot's part of θ to be in proportion to its step to the power `order`.
class StepDesigner {
 public:
  StepDesigner(const Observations& observed, int order, double leastStep);

  /// θ if every step were the least.
  double leastTimePart() const;

  /// The equal steps that reach the target, however short.
  double stepsFor(double target) const;

  struct Design {
    TimeGrid grid;
    bool limited = false;  ///< the least step kept it from the target
  };
  Design design(double target) const;

 private:
  void chooseStretches(const Observations& observed);

  /// θ if the shortest step were 1.
  double thetaFor(const PerSlot<int>& stretches) const;

  int order_;
  double end_;
  double leastStep_;
  PerSlot<double> rates_{};   ///< θ for a step of 1
  PerSlot<int> stretches_{};  ///< each slot's step over the shortest; powers of two, so that systems repeat
};

}  // namespace wavebound
