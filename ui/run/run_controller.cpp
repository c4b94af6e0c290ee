#include "ui/run/run_controller.h"

#include "ui/document/document.h"
#include "ui/run/run_worker.h"
#include "ui/run/scout.h"

namespace wavebound {
namespace {

/// Drawing gets a third of one core, and more only to keep two dozen frames a second.
double frameInterval(double drawingSeconds) {
  return std::max(std::clamp(3 * drawingSeconds, 1.0 / 50, 1.0 / 24), 1.4 * drawingSeconds);
}

}  // namespace

RunController::RunController(QObject* parent) : QObject(parent), channel_(std::make_shared<RunChannel>()) {
  connect(&job_, &BackgroundJob::failed, this, [this](const QString& message) { fail({}, message); });
  replayTimer_.setInterval(20);
  connect(&replayTimer_, &QTimer::timeout, this, &RunController::replay);
  connect(&enclosure_, &EnclosureRunner::progressed, this, [this](std::size_t from, std::size_t to) {
    mergeBand(from, to);
    publish();
  });
}

void RunController::start(const Problem& problem, bool play) {
  hurryUntil_ = 0;
  launch(problem, play);
}

bool RunController::listenAgain(const Problem& problem) {
  const bool busyWithAnother = solver_ == Solver::preparing && hurryUntil_ == 0;
  if (record_.empty() || busyWithAnother || !sameRun(problem, record_.problem())) return false;
  // An adaptive run passes its end time more than once.
  hurryUntil_ = solver_ == Solver::finished ? std::numeric_limits<double>::infinity()
                                            : std::max(hurryUntil_, record_.rows().back().time());
  launch(problem, playing_);
  return true;
}

void RunController::launch(const Problem& problem, bool play) {
  emit leaving(problem);
  problem_ = problem;
  scout_.cancel();
  if (!enclosure_.follows(problem)) enclosure_.stop();
  solver_ = Solver::preparing;
  playing_ = play;
  stage_ = tr("Starting");
  channel_ = std::make_shared<RunChannel>();
  order([play](Orders& orders) { orders.running = play; });
  Problem plain = problem;
  if (!enclosesItself(plain)) plain.enclosure.reset();
  job_.start([this, plain, channel = channel_](const BackgroundJob::Context& context) {
    const auto onStage = [&](const std::string& stage) {
      context.post([this, stage] {
        stage_ = QString::fromStdString(stage);
        publish();
      });
    };
    const auto onReport = [&](Report report) {
      context.post([this, sent = std::move(report)]() mutable { receive(sent); });
    };
    followOrders(plain, *channel, context.stop, {onStage, onReport});
  });
  publish();
}

void RunController::reset(const Problem& problem) {
  emit leaving(problem);
  if (!record_.empty() && record_.problem() == problem) {
    RunInfo info = record_.info();
    info.adapt.reset();
    RunRecord rewound(problem, std::move(info));
    rewound.add(record_.rows().front());
    rewound.add(record_.snapshots().front());
    record_ = std::move(rewound);
    probes_ = ProbeRecord();
    cursor_.reset();
    emit began();
  }
  start(problem, false);
}

void RunController::play() {
  const bool solving = solver_ == Solver::preparing || (solver_ == Solver::ready && live());
  if (solving) {
    order([](Orders& orders) { orders.running = true; });
  } else if (live() && !record_.empty()) {
    moveCursor(0);
  }
  playing_ = solving || !live();
  rateClock_.invalidate();
  publish();
}

void RunController::pause() {
  hurryUntil_ = 0;
  playing_ = false;
  order([](Orders& orders) { orders.running = false; });
  publish();
}

void RunController::step() {
  pause();
  if (live() || solver_ == Solver::preparing) {
    order([](Orders& orders) { ++orders.steps; });
  } else {
    const auto& snapshots = record_.snapshots();
    seek(snapshots[std::min(record_.nearest(shown()->time()) + 1, snapshots.size() - 1)].time());
  }
}

void RunController::stepBack() {
  pause();
  if (record_.empty()) return;
  const std::size_t index = record_.nearest(shown()->time());
  if (index > 0) seek(record_.snapshots()[index - 1].time());
}

void RunController::seek(double time) {
  if (record_.empty()) return;
  moveCursor(time);
  publish();
}

void RunController::moveCursor(double time) {
  if (time < record_.snapshots().back().time()) {
    cursor_ = std::max(0.0, time);
    return;
  }
  cursor_.reset();
  if (solver_ == Solver::ready && playing_) order([](Orders& orders) { orders.running = true; });
  if (solver_ == Solver::finished || solver_ == Solver::absent) playing_ = false;
}

void RunController::replay() {
  constexpr double fastestReplay = 8;
  const double seconds = static_cast<double>(replayClock_.restart()) / 1000;
  const Snapshot* before = shown();
  moveCursor(cursor_.value_or(0) +
             seconds * std::min(speed_, fastestReplay) * record_.info().endTime / secondsPerRun);
  if (live() || shown() != before) publish();
}

void RunController::setSpeed(double speed) {
  speed_ = speed;
  order([](Orders&) {});
}

void RunController::paint(const BrushStroke& stroke) {
  order([&](Orders& orders) { orders.strokes.push_back(stroke); });
}

void RunController::setEnclosing(bool enclosing) {
  if (std::exchange(enclosing_, enclosing) == enclosing || enclosesItself(record_.problem())) return;
  enclosure_.clear();
  record_.enclose(enclosure_.band(), 0, record_.rows().size());
  if (enclosing && !record_.empty() && solver_ != Solver::preparing) enclosure_.start(record_.problem());
  publish();
}

// The band is that of an adaptive run's last pass, and only at its end is a pass known to be the last.
void RunController::mergeBand(std::size_t from, std::size_t to) {
  if (enclosing_ && !enclosesItself(record_.problem()) && (!record_.problem().adapt || record_.info().adapt))
    record_.enclose(enclosure_.band(), from, to);
}

void RunController::noteDrawingTime(double seconds) {
  drawingSeconds_ += 0.25 * (std::min(seconds, 3 * drawingSeconds_) - drawingSeconds_);
  const std::lock_guard lock(channel_->mutex);
  channel_->orders.frameInterval = frameInterval(drawingSeconds_);
}

bool RunController::settled() const {
  return !playing_ && solver_ != Solver::preparing && (solver_ != Solver::ready || idle_);
}

const Snapshot* RunController::shown() const {
  if (record_.empty()) return nullptr;
  return cursor_ ? &record_.snapshots()[record_.nearest(*cursor_)] : &record_.snapshots().back();
}

HistoryRow RunController::shownRow() const {
  return record_.empty() ? HistoryRow() : record_.rows()[shown()->frame->row.step()];
}

void RunController::order(const std::function<void(Orders&)>& change) {
  idle_ = false;
  const std::lock_guard lock(channel_->mutex);
  Orders& orders = channel_->orders;
  change(orders);
  orders.duration = enclosesItself(problem_) ? 0 : secondsPerRun / speed_;
  orders.hurryUntil = hurryUntil_;
  orders.frameInterval = frameInterval(drawingSeconds_);
  orders.serial = ++serial_;
  channel_->changed.notify_all();
}

void RunController::receive(Report& report) {
  const bool beginning = !report.rows.empty() && report.rows.front().step() == 0;
  if (beginning) {
    record_ = RunRecord(problem_, report.info);
    probes_ = ProbeRecord(problem_.probes.size());
    solver_ = Solver::ready;
    if (hurryUntil_ == 0) cursor_.reset();
    rateClock_.invalidate();
    stepsPerSecond_ = 0;
  }
  followBand(report, beginning);
  const std::size_t known = record_.rows().size();
  if (solver_ == Solver::ready) record_.setInfo(std::move(report.info));
  for (std::size_t i = 0; i < report.rows.size(); ++i) {
    record_.add(report.rows[i]);
    probes_.add(report.rows[i].time(),
                std::span(report.probes).subspan(i * probes_.probes(), probes_.probes()));
  }
  for (Snapshot& snapshot : report.snapshots) record_.add(std::move(snapshot));
  for (const BrushStroke& stroke : report.strokes) record_.add(stroke);
  if (enclosing_ && !report.strokes.empty())
    enclosure_.restart(record_.problem(), report.strokes.front().time);
  mergeBand(report.finished ? 0 : known, record_.rows().size());
  measureRate(report.rows.size());
  stage_.clear();
  idle_ = report.idleAt == serial_;
  channel_->unread = false;
  if (report.finished) {
    solver_ = Solver::finished;
    playing_ = playing_ && !live();
  }

  if (beginning) sendScout();
  if (report.finished) scout_.cancel();
  if (beginning) emit began();
  for (const BrushStroke& stroke : report.strokes) emit strokeApplied(stroke);
  if (!report.refusal.empty()) emit strokeRefused(QString::fromStdString(report.refusal));
  if (report.fault) {
    fail(QString::fromStdString(report.fault->place()), QString::fromStdString(report.fault->cause()));
  } else {
    publish();
  }
}

void RunController::followBand(const Report& report, bool beginning) {
  if (!enclosesItself(problem_)) {
    if (beginning && !enclosing_) enclosure_.clear();
    if (beginning && enclosing_ && !enclosure_.follows(problem_)) enclosure_.start(problem_);
    return;
  }
  if (beginning) enclosure_.clear();
  if (report.info.enclosure)
    enclosure_.adopt(problem_, report.rows, *report.info.enclosure, report.companion);
}

// It is worth its cost only to someone who watches a run that is not large. If it fails, so will the run.
void RunController::sendScout() {
  constexpr int mostUnknowns = 40'000;
  if (std::isinf(speed_) || problem_.adapt || record_.rows().front()[Quantity::dofs] > mostUnknowns) return;
  scout_.start(
      [this, problem = problem_, end = record_.info().endTime](const BackgroundJob::Context& context) {
        context.post([this, extents = scoutExtents(problem, end, context.stop)] {
          record_.foresee(extents);
          publish();
        });
      });
}

void RunController::fail(const QString& place, const QString& cause) {
  solver_ = Solver::absent;
  playing_ = false;
  stage_.clear();
  emit failed(place, cause);
  publish();
}

void RunController::measureRate(std::size_t steps) {
  constexpr int window = 500;
  stepsOnClock_ += steps;
  if (rateClock_.isValid()) {
    if (rateClock_.elapsed() < window) return;
    if (playing_)
      stepsPerSecond_ =
          1000.0 * static_cast<double>(stepsOnClock_) / static_cast<double>(rateClock_.elapsed());
  }
  rateClock_.start();
  stepsOnClock_ = 0;
}

void RunController::publish() {
  const bool replaying = playing_ && !live() && solver_ != Solver::preparing;
  if (!replaying) {
    replayTimer_.stop();
  } else if (!replayTimer_.isActive()) {
    replayClock_.start();
    replayTimer_.start();
  }
  emit changed();
}

}  // namespace wavebound
