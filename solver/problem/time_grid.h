#pragma once

#include <vector>

#include "solver/problem/problem.h"

namespace wavebound {

/// The nodes 0 = t⁰ < … < t^N.
class TimeGrid {
 public:
  TimeGrid(double end, int steps);
  explicit TimeGrid(std::vector<double> nodes);

  int steps() const { return steps_; }
  double end() const { return end_; }
  double time(int n) const;
  /// kₙ = tⁿ − tⁿ⁻¹ for n ≥ 1. The same double for every n on a uniform grid.
  double step(int n) const;

 private:
  double end_ = 0;
  int steps_ = 0;
  std::vector<double> nodes_;  ///< empty on a uniform grid
};

/// With `time.step`, kₙ = step(tⁿ⁻¹), and the last step is cut to end on `time.end`. Throws InputError.
TimeGrid makeTimeGrid(const Problem& problem);

}  // namespace wavebound
