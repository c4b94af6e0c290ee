#pragma once

#include <atomic>
#include <condition_variable>
#include <functional>
#include <mutex>

#include "solver/base/errors.h"
#include "solver/simulation/run_info.h"
#include "ui/run/snapshot.h"

namespace wavebound {

class Companion;

/// What the window wants of the solver.
struct Orders {
  bool running = false;
  int steps = 0;             ///< single steps still to take
  double duration = 0;       ///< the least seconds that the whole run should take
  double frameInterval = 0;  ///< the seconds between frames that the window can draw
  double hurryUntil = 0;     ///< up to this time of the problem it runs at full speed, even if not `running`
  std::vector<BrushStroke> strokes;
  int serial = 0;  ///< counts the changes of these orders
};

/// What has happened since the last report. A row of step 0 starts the results afresh.
struct Report {
  std::vector<HistoryRow> rows;
  std::vector<double> probes;  ///< U at each probe, row by row
  std::vector<Snapshot> snapshots;
  std::vector<BrushStroke> strokes;  ///< those applied, with their times
  std::string refusal;               ///< why a stroke was not applied
  RunInfo info;
  std::shared_ptr<const Companion> companion;  ///< of a run that encloses its own error
  bool finished = false;
  std::optional<InputError> fault;
  std::optional<int> idleAt;  ///< the serial of the orders with which the solver has nothing left to do
};

/// All that the window's thread and the solver's share.
struct RunChannel {
  std::mutex mutex;
  std::condition_variable_any changed;
  Orders orders;
  /// Set with each report, and cleared when the window has read it. Until then, rows gather and no frame is
  /// made just for show.
  std::atomic<bool> unread = false;
};

struct RunListeners {
  std::function<void(const std::string&)> onStage;
  std::function<void(Report)> onReport;
};

/// The body of the solver's thread: owns the Simulation and follows the orders to the end of the run, or to a
/// fault in the input. Throws Cancelled.
void followOrders(const Problem& problem, RunChannel& channel, const std::stop_token& stop,
                  const RunListeners& listeners);

}  // namespace wavebound
