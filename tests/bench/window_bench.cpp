// Measures the window as a user meets it, and prints one JSON object. With --lessons, times those
// instead, and with --band the true error's band on the opening lesson.
#include <QApplication>
#include <QEventLoop>
#include <QJsonDocument>
#include <QJsonObject>
#include <QProcess>
#include <cstdio>
#include <ctime>

#include "solver/io/examples.h"
#include "solver/simulation/simulation.h"
#include "tests/ui/window_driver.h"
#include "ui/launch.h"
#include "ui/plot/chart_view.h"
#include "ui/views/field_view.h"

using namespace wavebound;

namespace {

double secondsOf(const QElapsedTimer& clock) { return 1e-9 * static_cast<double>(clock.nsecsElapsed()); }

Problem pulse(int grid, int steps) {
  Problem problem = squareProblem(R"x("data": {"u0": "exp(-200*((x-0.4)^2+(y-0.5)^2))"})x", steps);
  problem.mesh.grid = {grid, grid};
  return problem;
}

/// Counts the different steps that a view paints.
class FrameCounter : public QObject {
 public:
  explicit FrameCounter(FieldView* view) : view_(view) { view->installEventFilter(this); }

  int frames = 0;

 private:
  bool eventFilter(QObject*, QEvent* event) override {
    if (event->type() != QEvent::Paint || !view_->picture().frame) return false;
    const int step = view_->picture().frame->row.step();
    frames += std::exchange(step_, step) != step;
    return false;
  }

  FieldView* view_;
  int step_ = -1;
};

struct Watched {
  double seconds = 0;
  double framesPerSecond = 0;
  double longestStall = 0;
  double secondsToMove = 0;  ///< until the new run has been painted at two different steps
};

/// A whole run, from the moment at which the problem is set.
Watched watch(WindowDriver& driver, const Problem& problem) {
  FrameCounter counter(driver.field());
  Watched watched;
  QEventLoop loop;
  QElapsedTimer whole;
  QElapsedTimer sinceBeat;
  QTimer heartbeat;
  QObject::connect(
      &driver.run(), &RunController::began, &heartbeat, [&] { counter.frames = 0; },
      Qt::SingleShotConnection);
  heartbeat.setTimerType(Qt::PreciseTimer);
  QObject::connect(&heartbeat, &QTimer::timeout, [&] {
    watched.longestStall = std::max(watched.longestStall, secondsOf(sinceBeat));
    sinceBeat.start();
    if (counter.frames < 2) watched.secondsToMove = secondsOf(whole);
    if (driver.window().session()->settled()) loop.quit();
  });
  heartbeat.start(10);
  whole.start();
  sinceBeat.start();
  driver.document().replace(problem);
  loop.exec();
  if (driver.run().solver() != RunController::Solver::finished) qFatal("The run failed");
  watched.seconds = secondsOf(whole);
  watched.framesPerSecond = counter.frames / watched.seconds;
  return watched;
}

/// Every lesson, at full speed.
QJsonObject watchLessons(WindowDriver& driver) {
  QJsonObject lessons;
  for (const Example& example : builtInExamples()) {
    const Watched watched = watch(driver, example.problem);
    lessons[QString::fromStdString(example.name)] =
        QJsonObject{{"seconds_to_move", watched.secondsToMove}, {"seconds", watched.seconds}};
  }
  return lessons;
}

/// The opening lesson at the usual speed, and then with twice the steps, for which the companion is kept.
QJsonObject watchBand(WindowDriver& driver) {
  driver.choose("speed", "speed 1×");
  Problem problem = builtInExamples().front().problem;
  QJsonObject results{{"frames_per_second_without_band", watch(driver, problem).framesPerSecond}};
  for (const QString prefix : {"", "kept_companion_"}) {
    const RunController& run = driver.run();
    const QString first = prefix + "first_band_seconds";
    QElapsedTimer clock;
    const QObject listener;
    QObject::connect(&run, &RunController::changed, &listener, [&] {
      if (!results.contains(first) && run.record().problem() == problem &&
          !run.record().curves().values[Quantity::errorHigh].empty())
        results[first] = secondsOf(clock);
    });
    QObject::connect(&run, &RunController::began, &listener, [&] { driver.run().setEnclosing(true); });
    clock.start();
    const Watched watched = watch(driver, problem);
    if (!driver.settleBand()) qFatal("The enclosure did not end");
    results[prefix + "last_band_seconds"] = secondsOf(clock);
    results[prefix + "run_seconds"] = watched.seconds;
    results[prefix + "frames_per_second"] = watched.framesPerSecond;
    results[prefix + "longest_stall_ms"] = 1000 * watched.longestStall;
    problem.time.steps *= 2;
  }
  return results;
}

double secondsAlone(const Problem& problem) {
  QElapsedTimer clock;
  clock.start();
  for (Simulation simulation(problem); !simulation.finished();) simulation.advance();
  return secondsOf(clock);
}

void idleFor(int milliseconds) {
  QEventLoop loop;
  QTimer::singleShot(milliseconds, &loop, &QEventLoop::quit);
  loop.exec();
}

double idleCpuShare() {
  idleFor(1000);
  const std::clock_t before = std::clock();
  idleFor(2000);
  return static_cast<double>(std::clock() - before) / CLOCKS_PER_SEC / 2;
}

/// In the child process: leaves as soon as the first launch has painted two different steps.
void leaveOnceTheWaveMoves() {
  auto* poll = new QTimer(QCoreApplication::instance());
  QObject::connect(poll, &QTimer::timeout, [counter = std::shared_ptr<FrameCounter>()]() mutable {
    if (counter && counter->frames >= 2) std::_Exit(0);
    for (const QWidget* window : QApplication::topLevelWidgets()) {
      auto* view = window->findChild<FieldView*>("fieldView");
      if (view && !counter) counter = std::make_shared<FrameCounter>(view);
    }
  });
  QMetaObject::invokeMethod(
      poll, [poll] { poll->start(5); }, Qt::QueuedConnection);
}

/// From the start of a process with no settings and no compiled shaders.
double launchSeconds(const WindowDriver& driver) {
  QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
  environment.insert("XDG_CONFIG_HOME", driver.path("launch"));
  environment.insert("MESA_SHADER_CACHE_DISABLE", "true");
  QProcess child;
  child.setProcessEnvironment(environment);
  QElapsedTimer clock;
  clock.start();
  child.start(QCoreApplication::applicationFilePath(), {"--launch"});
  if (!child.waitForFinished(patienceMs) || child.exitStatus() != QProcess::NormalExit ||
      child.exitCode() != 0)
    qFatal("The launch failed");
  return secondsOf(clock);
}

}  // namespace

int main(int argc, char** argv) {
  if (argc > 1 && std::string_view(argv[1]) == "--launch") {
    qAddPreRoutine(leaveOnceTheWaveMoves);
    runWindow({}, true);
    return 1;
  }
  const QApplication application(argc, argv);
  WindowDriver driver;
  if (QApplication::arguments().contains("--lessons")) {
    std::fputs(QJsonDocument(watchLessons(driver)).toJson().constData(), stdout);
    return 0;
  }
  if (QApplication::arguments().contains("--band")) {
    std::fputs(QJsonDocument(watchBand(driver)).toJson().constData(), stdout);
    return 0;
  }
  QJsonObject results{{"launch_seconds", launchSeconds(driver)}};
  if (!driver.load(standingWave())) qFatal("The first run failed");
  idleFor(200);

  constexpr int grid = 142;
  const Problem large = pulse(grid, 4000);
  const double alone = secondsAlone(large);
  const Watched shown = watch(driver, large);
  results["triangles"] = 2 * grid * grid;
  results["frames_per_second"] = shown.framesPerSecond;
  results["longest_stall_ms"] = 1000 * shown.longestStall;
  results["solver_speed_share"] = alone / shown.seconds;

  driver.click("reset");
  driver.click("step");
  if (!driver.settle()) qFatal("The solver did not pause");
  results["idle_cpu_share"] = idleCpuShare();

  const Watched lengthy = watch(driver, pulse(4, 1'000'000));
  results["million_steps_frames_per_second"] = lengthy.framesPerSecond;
  results["million_steps_longest_stall_ms"] = 1000 * lengthy.longestStall;
  constexpr int repaints = 50;
  QElapsedTimer clock;
  clock.start();
  for (int i = 0; i < repaints; ++i) {
    driver.run().seek(1.0 * i / repaints);
    driver.plot()->grab();
  }
  results["million_steps_plot_ms"] = 1000 * secondsOf(clock) / repaints;
  std::fputs(QJsonDocument(results).toJson().constData(), stdout);
  return 0;
}
