#include "ui/run/session.h"

#include "solver/problem/check.h"

namespace wavebound {

Session::Session(QObject* parent) : QObject(parent) {
  restartDelay_.setSingleShot(true);

  connect(&restartDelay_, &QTimer::timeout, this, [this] {
    if (replaced_ || !run_.listenAgain(document_.problem())) return restart(true);
    stale_ = false;
  });
  connect(&document_, &Document::problemChanged, this, &Session::follow);
  connect(&run_, &RunController::strokeApplied, this, [this](const BrushStroke& stroke) {
    if (!stale_) document_.addStroke(stroke);
  });
  connect(&run_, &RunController::strokeRefused, this, &Session::message);
}

void Session::follow(Document::Change change) {
  if (change == Document::Change::annotated) return;
  stale_ = true;
  replaced_ = replaced_ || change == Document::Change::replaced;
  if (held_) return;
  if (change == Document::Change::replaced) restartDelay_.start(0);
  if (!restartDelay_.isActive()) restartDelay_.start(120);
}

void Session::restart(bool play) {
  restartDelay_.stop();
  stale_ = replaced_ = false;
  run_.start(document_.problem(), play);
}

void Session::togglePlay() {
  if (run_.playing()) {
    run_.pause();
  } else if (stale_ || (needsRestart() && run_.live())) {
    restart(true);
  } else {
    run_.play();
  }
}

void Session::step() {
  if (stale_ || (needsRestart() && run_.live())) restart(false);
  run_.step();
}

void Session::reset() {
  restartDelay_.stop();
  stale_ = replaced_ = false;
  run_.reset(document_.problem());
}

void Session::paint(BrushStroke stroke) {
  const Problem& problem = document_.problem();
  if (needsRestart() || run_.solver() == RunController::Solver::preparing) {
    emit message(tr("The brush needs a run that is going on or paused."));
  } else if (run_.live() && run_.solver() == RunController::Solver::finished) {
    emit message(tr("The run has ended. Go back on the timeline, or reset, and paint there."));
  } else if (run_.live()) {
    run_.paint(stroke);
  } else {
    stroke.time = run_.shown()->time();
    Problem painted = problem;
    painted.mesh.strokes.push_back(stroke);
    if (const std::vector<InputError> faults = findFaults(painted); !faults.empty()) {
      emit message(QString::fromStdString(faults.front().cause()));
      return;
    }
    document_.edit(tr("brush stroke"), [&](Problem& edited) { edited = painted; });
    emit message(tr("The stroke lies in the past, so the run starts again with it."));
  }
}

void Session::hold(bool held) {
  if (std::exchange(held_, held) == held) return;
  if (held) {
    resume_ = run_.playing();
    restartDelay_.stop();
    run_.pause();
  } else if (stale_) {
    restart(true);
  } else if (resume_ && run_.solver() != RunController::Solver::finished) {
    run_.play();
  }
}

}  // namespace wavebound
