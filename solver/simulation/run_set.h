#pragma once

#include <exception>
#include <functional>
#include <span>
#include <string>

#include "solver/simulation/simulation.h"

namespace wavebound {

/// How one run of a set ended.
struct RunOutcome {
  HistoryRow last;  ///< its last good row; all NaN if it never began
  RunInfo info;
  double seconds = 0;
  std::string failure;       ///< why it did not reach its end; empty if it did
  std::exception_ptr fault;  ///< the same, as it was thrown

  bool guaranteed() const { return failure.empty() && info.guaranteed(); }
  /// A bound over the largest true error; NaN where that is unknown or 0.
  double effectivity(Quantity bound) const;
};

/// Calls about different runs may come at once, from different threads. Those of `onEnd` come one at a time.
struct RunWatcher {
  /// Sees each row of a run, and says what the next step should keep.
  std::function<Keep(std::size_t run, const Simulation&)> onRow;
  std::function<void(std::size_t run, const RunOutcome&)> onEnd;
};

/// Runs the problems side by side, sharing out `options.threads`. Runs with the same true solution and base
/// mesh share one companion. One that fails does not stop the rest. Throws Cancelled, or what the watcher
/// throws.
void runAll(std::span<const Problem> problems, const SimulationOptions& options, const RunWatcher& watcher);

}  // namespace wavebound
