#pragma once

#include <functional>
#include <memory>
#include <string>

#include "solver/simulation/accuracy_model.h"
#include "solver/simulation/simulation.h"

namespace wavebound {

/// Finds the settings that meet `adapt.error`, by trial runs whose error is enclosed and split into the
/// mesh's part and the time step's.
class AccuracySearch {
 public:
  /// How a trial ended.
  struct Result {
    HistoryRow last;
    RunInfo info;
    double size = 0;  ///< of the wave
  };

  /// Runs a problem, with a band that need only show whether its error is below the share `goal`.
  using Runner = std::function<Result(const Problem&, const SimulationOptions&, double goal)>;

  AccuracySearch(const Problem& problem, SimulationOptions options, Runner runner);

  double goal() const { return goal_; }
  /// The run that is to be shown, and what keeps its companion.
  Problem problem() const { return enclosed(chosen_.proposal.problem); }
  const std::shared_ptr<CompanionCache>& companions() const { return chosen_.companions; }
  std::int64_t work() const { return work_; }

  /// For the last row of that run.
  AdaptOutcome outcome(const HistoryRow& last, const RunInfo& info) const;

 private:
  struct Trial {
    Proposal proposal;
    std::shared_ptr<CompanionCache> companions;
    ErrorParts parts;
    double error = 0;  ///< the whole, likewise as a share
    bool met = false;
    std::string obstacle;  ///< why no band can show that the goal is met
  };

  void search(const AdaptSettings& adapt, Trial last);
  Trial attempt(Proposal proposal, const Trial* before);
  std::string whyOutOfReach(const Proposal& proposal, const AdaptSettings& adapt) const;
  void considerTrapezoid(const Proposal& proposal);
  static Problem enclosed(Problem problem);

  double goal_;
  SimulationOptions options_;
  Runner runner_;
  Trial chosen_;
  std::string reason_, advice_;
  int trials_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace wavebound
