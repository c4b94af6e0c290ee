#pragma once

#include "ui/run/enclosure_runner.h"
#include "ui/run/run_record.h"

namespace wavebound {

class RunController;

/// A run that is kept for comparison.
struct PinnedRun {
  Problem problem;
  Curves curves;
  std::vector<HistoryRow> sample;  ///< of its rows, with the last

  const HistoryRow& last() const { return sample.back(); }
};

/// Holds the pinned run. One that is pinned before its end stays pinned as a whole, and one that is left
/// before its band is finished gets the rest when the current run has its own.
class Pin : public QObject {
  Q_OBJECT

 public:
  explicit Pin(const RunController* run);

  /// Pins the current run if there is one, or lets the pinned one go.
  void set(bool on);
  const std::optional<PinnedRun>& pinned() const { return pinned_; }

 signals:
  /// The band has changed, though the current run has not.
  void enclosed();

 private:
  void follow();
  void takeBand();

  const RunController* run_;
  std::optional<PinnedRun> pinned_;
  bool bandFinished_ = false;
  EnclosureRunner enclosure_;
};

}  // namespace wavebound
