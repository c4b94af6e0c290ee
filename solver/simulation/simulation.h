#pragma once

#include <functional>
#include <memory>
#include <stop_token>
#include <string>

#include "solver/problem/problem.h"
#include "solver/simulation/frame.h"
#include "solver/simulation/run_info.h"

namespace wavebound {

class Companion;
class CompanionCache;

struct SimulationOptions {
  int threads = 0;  ///< 0 suits the machine. The results do not depend on it.
  /// Frames are subdivided beyond the degree, to look smooth. Otherwise their points are the Lagrange nodes.
  bool smoothFrames = true;
  std::stop_token stop;                             ///< makes any call throw Cancelled
  std::function<void(const std::string&)> onStage;  ///< told of long stages: "Meshing", "Trial run 2"

  // These matter only to a problem with an `enclosure`.
  /// The rows hold no estimates, and the first pass has a cheap companion, so that a wide band comes soon.
  bool onlyEnclosure = false;
  /// On a fixed mesh, the last pass also has `error_time` and `error_space`.
  bool splitError = false;
  std::shared_ptr<CompanionCache> companions;  ///< keeps the companion from run to run
  /// The band stops at some seconds of work and a few hundred megabytes.
  bool modestBand = false;
  /// A whole pass without a band comes first, so that its rows can be saved.
  bool rowsFirst = false;
  /// With `rowsFirst`, the later passes take their estimates from those rows, and their frames have no maps.
  bool reuseRows = false;
};

/// Whether a step also keeps its picture, which costs about as much as the step.
enum class Keep { row, frameOfNewMesh, frame };

/// One run of a problem, for one thread at a time. Any call may throw InputError or Cancelled; after that
/// only row(), frame() and info() may be used, and they describe the last good step.
class Simulation {
 public:
  /// Meshes, projects the initial data, and computes row 0 with its frame.
  explicit Simulation(const Problem& problem, const SimulationOptions& options = {});
  ~Simulation();

  bool finished() const;

  /// Computes the next row. The last step always keeps its frame.
  /// An adaptive run that misses its goal starts again, and so does a run whose enclosure is too wide: the
  /// new row is then step 0, with its frame, and every earlier row is void.
  void advance(Keep keep = Keep::row);

  /// The time of the row that advance() will compute.
  double nextTime() const;

  const HistoryRow& row() const;
  /// The frame of the latest step that kept one.
  std::shared_ptr<const Frame> frame() const;
  /// U at each of the problem's probes, on the step of row().
  const std::vector<double>& probes() const;
  const RunInfo& info() const;
  /// The accurate solution that this pass is measured against; null if there is none. Any thread may read it.
  std::shared_ptr<const Companion> companion() const;

  /// Applies a stroke from the next step on, and returns it stamped with the current time, to be saved in the
  /// problem. If this run's mesh cannot change, throws InputError and stays usable.
  BrushStroke paint(BrushStroke stroke);

 private:
  class Implementation;

  void startChosenRun();
  std::unique_ptr<class AccuracySearch> search_;  ///< null without `adapt.error`
  std::unique_ptr<Implementation> implementation_;
};

}  // namespace wavebound
