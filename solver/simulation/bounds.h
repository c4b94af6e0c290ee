#pragma once

#include "solver/estimators/step_estimator.h"
#include "solver/simulation/history.h"

namespace wavebound {

/// Adds the estimates of the steps up into the paper's bound and the sharp one.
class Bounds {
 public:
  /// From ‖u₀ − U⁰‖ and ‖u₁ − V⁰‖.
  Bounds(Scheme scheme, double errorOfU, double errorOfV)
      : scheme_(scheme), errorOfU_(errorOfU), errorOfV_(errorOfV) {}

  /// The row of the next step, from step 0 on.
  HistoryRow add(const Step& current, const Estimates& estimates, const Constants& constants);

 private:
  void start(const Estimates& estimates);
  void addImplicit(const TimeSpan& span, const Estimates& estimates, const Constants& constants);
  void addSemidiscrete(const TimeSpan& span, const Estimates& estimates);

  Scheme scheme_;
  double errorOfU_, errorOfV_;
  HistoryRow row_;
  double firstB_ = 0;
  double lastB_ = 0, lastD_ = 0, lastP_ = 0;
  double firstStepTerm_ = 0;      ///< (8k₁/27)d⁰
  double stepRatio_ = 1;          ///< κ
  double largestElliptic_ = 0;    ///< max (bʲ + oʲ)
  double projectionChanges_ = 0;  ///< Σ ‖(Πʲ⁺¹ − Πʲ)∂Uʲ‖, the slope of η₁,₂ in t
  double pastData_ = 0, pastReconstruction_ = 0;
  double sigmaMaximum_ = 0, sigmaSum_ = 0;
};

}  // namespace wavebound
