#pragma once

#include "ui/document/document.h"
#include "ui/run/kept_runs.h"
#include "ui/run/listening.h"
#include "ui/run/run_controller.h"

namespace wavebound {

/// Keeps the run in step with the document: an edit starts a new run, and a stroke that the run has applied
/// is saved in the problem.
class Session : public QObject {
  Q_OBJECT

 public:
  explicit Session(QObject* parent = nullptr);

  Document* document() { return &document_; }
  RunController* run() { return &run_; }
  Listening* listening() { return &listening_; }
  KeptRuns* kept() { return &kept_; }

  /// Starts the document's problem from step 0, in place of any restart that is pending.
  void restart(bool play);
  void togglePlay();
  void step();
  void reset();
  /// On the live run, from its next step. At an earlier time on the timeline, by running again.
  void paint(BrushStroke stroke);
  /// While held, as when the domain is being drawn, the run pauses and edits do not restart it.
  void hold(bool held);
  /// Whether nothing more will change without a further call or edit.
  bool settled() const { return run_.settled() && !restartDelay_.isActive(); }

 signals:
  void message(const QString& text);

 private:
  void follow(Document::Change change);
  bool needsRestart() const { return stale_ || run_.solver() == RunController::Solver::absent; }

  Document document_;
  RunController run_;
  Listening listening_{&document_, &run_};
  KeptRuns kept_{&document_, &run_};
  QTimer restartDelay_;  ///< gathers the edits of a moving slider
  bool stale_ = true;
  bool replaced_ = false;  ///< since the last start
  bool held_ = false;
  bool resume_ = false;
};

}  // namespace wavebound
