#pragma once

#include <functional>
#include <vector>

#include "solver/simulation/simulation.h"

namespace wavebound {

enum class Refinement { space, time, both };

struct StudyLevel {
  double h = 0;
  HistoryRow last;
  /// log₂ of the previous level's value over this one's; NaN on the first level and where a value is 0.
  /// That of `error_max` is the order of HistoryRow::trueError().
  PerQuantity<double> orders;
  double seconds = 0;
};

/// A bound over the largest true error; NaN where that is unknown or 0.
double effectivity(const StudyLevel& level, Quantity bound);

struct StudyCallbacks {
  std::function<void(int level, double fractionOfLevel)> onProgress;
  std::function<void(const StudyLevel&)> onLevel;
};

/// Runs the problem `levels` times, halving h, k or both from each level to the next. Throws InputError,
/// before the first run if the last level would pass a limit, or Cancelled.
std::vector<StudyLevel> runStudy(const Problem& problem, int levels, Refinement refinement,
                                 const SimulationOptions& options = {}, const StudyCallbacks& callbacks = {});

}  // namespace wavebound
