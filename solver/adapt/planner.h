#pragma once

#include "solver/adapt/forecast.h"
#include "solver/adapt/observations.h"
#include "solver/system/stability.h"

namespace wavebound {

/// Chooses the meshes and steps that bring the final sharp bound under a tolerance.
///
/// The bound at the end depends on the whole run, and every change of mesh adds to it, so no step can be
/// judged alone. Cheap trial passes at 9 and 3 times the tolerance show where the wave will be, and the run
/// is then planned as a whole.
class Planner {
 public:
  /// The setting and the store must outlive it. σ holds the integral of d `rateWeight` times.
  Planner(const AdaptSettings& settings, const Setting& setting, SystemStore& systems, double rateWeight);

  /// From the user's mesh and steps.
  Plan first(const SystemPtr& system, const TimeGrid& grid);

  /// The plan after a trial, or after a run that missed the tolerance. Where the tolerance is out of reach
  /// and coming close would take long, the last trial is the run.
  Plan next(const Observations& observed);

  /// The size that the tolerance needs, as far as the passes so far can tell.
  const std::optional<Forecast>& needed() const { return needed_; }

  /// After a run that missed the tolerance: why another would too, if it would.
  std::optional<std::string> obstacle(const Observations& observed) const;

 private:
  double leastStep(double end) const;
  /// What one part of the bound may be, when the other is `taken`.
  double remainder(double taken) const;
  double goal() const;
  std::string whyOutOfReach(double end) const;
  /// The plan, with steps that are stable on all of its meshes.
  Plan stabilised(Plan plan);

  AdaptSettings settings_;
  const Setting& setting_;
  SystemStore& systems_;
  double rateWeight_;
  int order_;  ///< of θ in k
  StabilityWatch stability_;
  Cut coarsest_;  ///< every designed mesh refines it
  int fewestSteps_ = slotCount;
  int trials_ = 0;
  int misses_ = 0;
  std::optional<Forecast> needed_;
  bool givenUp_ = false;
  bool meshLimited_ = false;
  bool stepLimited_ = false;
};

}  // namespace wavebound
