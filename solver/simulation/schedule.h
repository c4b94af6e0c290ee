#pragma once

#include "solver/problem/time_grid.h"
#include "solver/simulation/run.h"
#include "solver/simulation/simulation.h"

namespace wavebound {

/// Decides the times and the meshes of a simulation's steps.
class Schedule {
 public:
  virtual ~Schedule() = default;

  /// Prepares a pass, and returns its first system.
  virtual SystemPtr begin() = 0;
  virtual const TimeGrid& grid() const = 0;
  virtual SystemPtr systemFor(const TimeSpan& span) = 0;

  /// Whether observe() needs this step's shares.
  virtual bool wantsShares(const TimeSpan& /*span*/) const { return false; }
  /// Is shown each step of the pass, from step 0 on.
  virtual void observe(const Run& /*run*/) {}
  /// After the last step: whether it wants another pass, with another plan. If not, begin() repeats this one.
  virtual bool repeats() const { return false; }

  /// Applies a stroke to the steps from time t on. Throws InputError if it cannot.
  virtual void paint(const BrushStroke& stroke, double t) = 0;

  TimeSpan span(int n) const { return {n, grid().time(n), grid().step(n)}; }
};

/// The steps of `time`, on the meshes of `mesh.level` and the brush.
std::unique_ptr<Schedule> makePrescribedSchedule(const Problem& problem, const Setting& setting,
                                                 SystemStore& systems);

/// The steps and meshes that meet `adapt.tolerance`. It adds its trials' work and its outcome to `info`.
std::unique_ptr<Schedule> makeAdaptiveSchedule(const Problem& problem, const Setting& setting,
                                               SystemStore& systems, const SimulationOptions& options,
                                               RunInfo& info);

}  // namespace wavebound
