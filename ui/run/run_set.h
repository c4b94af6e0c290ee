#pragma once

#include <QStringList>

#include "solver/simulation/run_set.h"
#include "ui/base/background_job.h"
#include "ui/base/key_words.h"
#include "ui/run/run_record.h"

namespace wavebound {

/// One run of a set, as far as it is known.
struct SetRun {
  Problem problem;
  RunRecord record;  ///< without frames if it was taken over from the window's run; empty in a sweep
  std::optional<RunOutcome> outcome;  ///< once the set has run it. Its last row gets the band too.
  bool whole = false;                 ///< whether the rows have gone as far as they can
  bool enclosed = false;              ///< whether the band has
  bool bandGuaranteed = false;

  /// All NaN before the first.
  HistoryRow lastRow() const;
  QString failure() const { return outcome ? inWords(outcome->failure) : QString(); }
};

/// Runs that differ in some settings, computed in the background: first all runs, and then all their bands.
/// Pins, comparisons and sweeps are each one of these.
class RunSet : public QObject {
  Q_OBJECT

 public:
  /// How much of each run is wanted.
  enum class Detail { lastRow, curves, frames };
  /// The frames of a run lie on the first steps at or after these many equal parts of its time.
  static constexpr int ticks = 100;

  /// Shares `companions` with whoever else has them.
  explicit RunSet(std::shared_ptr<CompanionCache> companions);

  /// These three cancel the work in progress.
  void assign(std::vector<Problem> problems);
  void add(Problem problem);
  void remove(std::size_t index);
  /// Takes the rows that the window's own run has computed, if they go further.
  void adopt(std::size_t index, const RunRecord& record, bool whole, bool enclosed);

  /// Works out what is missing, but for the run `except`.
  void compute(Detail detail, bool bands, std::optional<std::size_t> except = {});
  /// At once. What has come in stays.
  void cancel();
  bool running() const { return job_.running(); }
  /// "Run 2 of 4", while it is running.
  const QString& progress() const { return progress_; }

  const std::vector<SetRun>& runs() const { return runs_; }

 signals:
  /// Runs have come or gone; changed() follows.
  void rearranged();
  void changed();

 private:
  struct Work;

  void rearrange();
  void solve(const Work& work, const BackgroundJob::Context& context);
  void enclose(const Work& work, const BackgroundJob::Context& context);

  std::vector<SetRun> runs_;
  std::shared_ptr<CompanionCache> companions_;
  QString progress_;
  BackgroundJob job_{BackgroundJob::Manner::modest};
};

}  // namespace wavebound
