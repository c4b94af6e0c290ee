#pragma once

#include "solver/enclosure/error_split.h"
#include "solver/scheme/integrator.h"
#include "solver/simulation/companion_store.h"
#include "solver/simulation/error_pictures.h"
#include "solver/simulation/simulation.h"
#include "solver/simulation/statement.h"

namespace wavebound {

/// Encloses the true error of a run, pass after pass:
///   error_low = max (distance − radius),   error_high = max (distance + radius).
///
/// How accurate the companion must be depends on the error, which is not known beforehand. So each pass keeps
/// a few of its steps, and new companions are tried against those before the run is repeated.
class TrueError {
 public:
  /// The setting, the options and the statement must outlive it. With a `goal`, the band need only show
  /// whether the error is below that share of the wave.
  TrueError(const Problem& problem, const Setting& setting, const SimulationOptions& options, double end,
            const Statement& statement, std::optional<double> goal);

  /// Whether a pass without a band should come first, to learn from.
  bool wantsSurvey() const;
  bool surveyed() const { return surveyed_; }

  /// Before a pass that is to have a band, and starts on this system: finds its companion.
  void chooseCompanion(const WaveSystem& first);

  /// Is shown each step of a pass of `steps` steps, from 0 on, whether that has a band or not.
  void observe(const Step& step, int steps);
  /// The same, and fills in the row and the frame, if there is one.
  void measure(const Step& step, int steps, HistoryRow& row, Frame* frame);

  /// After the last step: whether another pass is to begin.
  bool repeats() const { return !outcome_ || !outcome_->finished; }

  const std::optional<EnclosureOutcome>& outcome() const { return outcome_; }
  const std::shared_ptr<const Companion>& companion() const { return companion_; }

 private:
  struct Band {
    double low = 0, high = 0;
    double distance = 0;  ///< the largest

    void add(double now, double radius);
    bool narrowerThan(double width) const { return high - low <= width * (high + low); }
  };
  struct Snapshot {
    SystemPtr system;
    Vector u;
    double t;
  };

  Band predictedBand(const Companion& companion) const;
  CompanionSearch::Need needOf(const Band& band, const Companion& companion, double margin) const;
  static bool isNearRounding(const Band& band, const Companion& companion);
  void finishPass();

  const Setting& setting_;
  const SimulationOptions& options_;
  double accuracy_;
  std::optional<double> goal_;
  const Statement& statement_;
  CompanionKey key_;
  CompanionSearch search_;

  // Of the last pass.
  std::vector<Snapshot> snapshots_;
  Cut finest_;
  bool fixedMesh_ = true;
  bool surveyed_ = false;

  std::shared_ptr<const Companion> companion_;
  std::optional<EnclosureOutcome> outcome_;
  Band band_;
  SystemPtr measured_;
  std::optional<DistanceMeter> meter_;
  std::optional<ErrorPictures> pictures_;
  bool splits_ = false;
  std::optional<ErrorSplit> split_;
  ErrorSplit::Parts largestParts_{};
};

}  // namespace wavebound
