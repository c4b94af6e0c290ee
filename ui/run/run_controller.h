#pragma once

#include <QElapsedTimer>
#include <QTimer>

#include "ui/base/background_job.h"
#include "ui/run/enclosure_runner.h"
#include "ui/run/probe_record.h"
#include "ui/run/run_record.h"

namespace wavebound {

struct Orders;
struct Report;
struct RunChannel;

/// The window's side of a run: a player whose tape the solver is still writing. No call waits for the solver.
class RunController : public QObject {
  Q_OBJECT

 public:
  enum class Solver {
    absent,     ///< never started, or stopped by a fault
    preparing,  ///< record() still holds the earlier run
    ready,
    finished,
  };

  /// At speed 1, a run takes at least this many seconds.
  static constexpr double secondsPerRun = 8;

  explicit RunController(QObject* parent = nullptr);

  /// Abandons the current run. Its results stay until the new one has its first frame.
  void start(const Problem& problem, bool play);
  /// For a problem that differs from the run's only in its probes and cuts: runs again at full speed to the
  /// time that it had reached, and keeps the band. False, and does nothing, for any other.
  bool listenAgain(const Problem& problem);

  /// Goes back to step 0 at once, paused.
  void reset(const Problem& problem);

  /// Replays the stored frames from the one shown, and then lets the solver go on.
  void play();
  void pause();
  /// To the next stored frame, or else one step of the solver.
  void step();
  void stepBack();
  /// Shows the nearest stored frame. From the latest one on, the views follow the solver again.
  void seek(double time);
  /// Infinity lets the solver run as fast as it can.
  void setSpeed(double speed);
  /// Applies the stroke from the solver's next step on.
  void paint(const BrushStroke& stroke);
  /// Whether to enclose the true error of each run, in the background. The problem has no say in it.
  void setEnclosing(bool enclosing);
  /// Lets a band go on that has used up its budget.
  void narrowBand() { enclosure_.goOn(); }

  /// Tells how long the window took to draw, so that frames come no faster than it can afford.
  void noteDrawingTime(double seconds);

  Solver solver() const { return solver_; }
  bool playing() const { return playing_; }
  /// Whether the views follow the solver, and not the timeline.
  bool live() const { return !cursor_; }
  /// Whether nothing but the band will change without a further call.
  bool settled() const;
  /// What the solver is busy with, when that takes long: "Meshing".
  const QString& stage() const { return stage_; }
  double stepsPerSecond() const { return stepsPerSecond_; }

  const RunRecord& record() const { return record_; }
  /// Null while the record is empty.
  const Snapshot* shown() const;
  /// The row of that frame, with its band. All NaN while the record is empty.
  HistoryRow shownRow() const;
  const ProbeRecord& probeRecord() const { return probes_; }

  bool enclosing() const { return enclosing_ || enclosesItself(record_.problem()); }
  const EnclosureRunner& enclosure() const { return enclosure_; }

 signals:
  /// The run in the record is about to be abandoned for this one.
  void leaving(const wavebound::Problem& next);
  /// The record was replaced by that of a new run; changed() follows.
  void began();
  void changed();
  void strokeApplied(const wavebound::BrushStroke& stroke);
  void strokeRefused(const QString& cause);
  /// `place` is a key of the problem, or empty.
  void failed(const QString& place, const QString& cause);

 private:
  void order(const std::function<void(Orders&)>& change);
  void launch(const Problem& problem, bool play);
  void receive(Report& report);
  void followBand(const Report& report, bool beginning);
  void fail(const QString& place, const QString& cause);
  void measureRate(std::size_t steps);
  void moveCursor(double time);
  void replay();
  void publish();
  void sendScout();
  void mergeBand(std::size_t from, std::size_t to);

  BackgroundJob job_;
  BackgroundJob scout_;
  EnclosureRunner enclosure_;
  bool enclosing_ = false;
  std::shared_ptr<RunChannel> channel_;
  Problem problem_;
  RunRecord record_;
  ProbeRecord probes_;
  double hurryUntil_ = 0;  ///< the time that a run for new probes has to come back to
  Solver solver_ = Solver::absent;
  bool playing_ = false;
  int serial_ = 0;
  bool idle_ = false;
  QString stage_;
  std::optional<double> cursor_;
  double speed_ = 1;
  double drawingSeconds_ = 0.01;
  QTimer replayTimer_;
  QElapsedTimer replayClock_;
  QElapsedTimer rateClock_;
  std::size_t stepsOnClock_ = 0;
  double stepsPerSecond_ = 0;
};

}  // namespace wavebound
