#pragma once

#include <span>
#include "solver/problem/problem.h"
#include "solver/simulation/companion_cache.h"
#include "ui/base/background_job.h"
#include "ui/run/band.h"

namespace wavebound {

class Companion;

/// What the window asks of an enclosure: the problem's own settings, or else ones that suit a laptop.
EnclosureSettings enclosureSettingsOf(const Problem& problem);

/// Whether the problem asks for an accuracy, so that its own rows carry the band.
inline bool enclosesItself(const Problem& problem) { return problem.adapt && problem.adapt->error; }

/// Encloses the true error of a problem, by running it once more beside a companion on a thread that gives
/// way to all others. The companion is kept for the next problem, in case only the method has changed.
class EnclosureRunner : public QObject {
  Q_OBJECT

 public:
  /// Runners may share their companions.
  explicit EnclosureRunner(std::shared_ptr<CompanionCache> companions = makeCompanionCache());

  void start(const Problem& problem);
  /// For the same run, which a stroke has put on another course after `time`. The band until then stays.
  void restart(const Problem& problem, double time);
  /// Whether the band has stopped short of its width only to spare the machine.
  bool outOfBudget() const { return problem_ && !running() && band_.outcomeAt(0).outOfBudget; }

  /// Narrows such a band with all the time and memory that it takes.
  void goOn();

  /// Takes the band from some rows of a run that encloses its own error, and does no work.
  void adopt(const Problem& problem, std::span<const HistoryRow> rows, const EnclosureOutcome& outcome,
             std::shared_ptr<const Companion> companion);

  /// Abandons the work, and keeps the band so far.
  void stop();
  void clear();

  /// Whether it is at work on this problem, or has finished it.
  bool follows(const Problem& problem) const;
  bool running() const { return job_.running(); }
  /// What it is busy with, while it runs.
  const QString& stage() const { return stage_; }
  const Band& band() const { return band_; }
  const std::shared_ptr<CompanionCache>& companions() const { return companions_; }
  /// The best so far; null before the first band.
  const std::shared_ptr<const Companion>& companion() const { return companion_; }
  /// Why the work ended early, if it did.
  const QString& fault() const { return fault_; }

 signals:
  /// The band is new from step `from` to before `to`. With an empty range, only the state has changed.
  void progressed(std::size_t from, std::size_t to);

 private:
  void launch(const Problem& problem);
  void take(std::span<const HistoryRow> rows, const EnclosureOutcome& outcome,
            std::shared_ptr<const Companion> companion);

  BackgroundJob job_{BackgroundJob::Manner::modest};
  std::shared_ptr<CompanionCache> companions_;
  std::optional<Problem> problem_;
  Band band_;
  std::shared_ptr<const Companion> companion_;
  QString fault_;
  QString stage_;
  bool modest_ = true;
};

}  // namespace wavebound
