#include "ui/launch.h"

#include <QApplication>
#include <QSettings>
#include <QThread>
#include <cstdio>

#include "solver/base/os.h"
#include "solver/io/examples.h"
#include "solver/problem/wave_data.h"
#include "solver/simulation/simulation.h"
#include "ui/base/guarded_application.h"
#include "ui/document/file_actions.h"
#include "ui/plot/figures.h"
#include "ui/plot/history_chart.h"
#include "ui/theme/term_style.h"
#include "ui/views/field_painter.h"
#include "ui/views/vtk_canvas.h"
#include "ui/window/main_window.h"

namespace wavebound {
namespace {

constexpr const char* noDisplay =
    "There is no display with OpenGL to draw on: set DISPLAY, start under xvfb-run, or use \"wavebound "
    "run\".";

/// Qt aborts if it cannot reach the display or its OpenGL, after warnings that blame its own installation.
void explainFatal(QtMsgType type, const QMessageLogContext&, const QString&) {
  if (type != QtFatalMsg) return;
  std::fprintf(stderr, "wavebound: %s\n", noDisplay);
  std::_Exit(1);
}

/// A QApplication on a display that works.
class Application {
 public:
  Application() {
#ifdef Q_OS_LINUX
    const QByteArray platform = qgetenv("QT_QPA_PLATFORM");
    if (platform.isEmpty() || platform.startsWith("wayland")) {
      if (platform.isEmpty() && qEnvironmentVariableIsEmpty("DISPLAY") &&
          qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY"))
        throw std::runtime_error(noDisplay);
      const QByteArray wayland = platform.isEmpty() ? QByteArray("wayland") : platform;
      if (VtkCanvas::needsGlx()) {
        qputenv("QT_QPA_PLATFORM", QByteArray("xcb;" + wayland));
      } else if (!platform.isEmpty()) {
        // Qt may have been built without its Wayland plugin.
        qputenv("QT_QPA_PLATFORM", QByteArray(wayland + ";xcb"));
      }
    }
#endif
    QApplication::setOrganizationName("wavebound");
    QApplication::setApplicationName("wavebound");
    QApplication::setDesktopFileName("wavebound");
    previousHandler_ = qInstallMessageHandler(explainFatal);
    application_.emplace(count_, arguments_.data());
  }

  /// Call it once OpenGL has been seen to work.
  void restoreMessages() const { qInstallMessageHandler(previousHandler_); }

 private:
  int count_ = 1;
  std::string name_ = "wavebound";
  std::array<char*, 2> arguments_{name_.data(), nullptr};
  QtMessageHandler previousHandler_ = nullptr;
  std::optional<GuardedApplication> application_;
};

/// A factorisation cannot be interrupted, and nobody should have to wait for its end.
void leaveWithoutWaiting(int status) {
  for (int waited = 0; waited < 300 && BackgroundJob::anyThreadAlive(); waited += 5) QThread::msleep(5);
  if (!BackgroundJob::anyThreadAlive()) return;
  QSettings().sync();
  std::_Exit(status);
}

/// Runs to the step nearest to `time`, and keeps the first frame and the last.
RunRecord recordUntil(const Problem& problem, std::optional<double> time) {
  Simulation simulation(problem);
  const double target = time.value_or(simulation.info().endTime);
  RunRecord record;
  bool reached = false;
  for (;;) {
    const HistoryRow& row = simulation.row();
    if (row.step() == 0) {
      record = RunRecord(problem, simulation.info(), 0);
      reached = false;
    }
    if (!reached) {
      record.add(row);
      record.setInfo(simulation.info());
      if (simulation.frame()->row.step() == row.step()) record.add(Snapshot(simulation.frame(), problem));
      reached = simulation.finished() || simulation.nextTime() + row.time() > 2 * target;
    }
    // An adaptive run or an enclosure may yet start again, and only the last pass counts.
    if (simulation.finished() || (reached && !problem.adapt && !problem.enclosure)) return record;
    const double step = simulation.nextTime() - row.time();
    const bool nearTarget = !reached && simulation.nextTime() + 8 * step > target;
    simulation.advance(nearTarget ? Keep::frame : Keep::row);
  }
}

}  // namespace

int runWindow(const std::filesystem::path& file, bool startRun) {
  const std::optional<OpenedProblem> opened = file.empty() ? std::nullopt : std::optional(openProblem(file));
  const Application application;
  applyAppearance(MainWindow::rememberedAppearance());
  auto window = std::make_unique<MainWindow>();
  application.restoreMessages();

  Session* session = window->session();
  if (opened) {
    window->files()->adopt(*opened, QString::fromStdString(os::textOf(file)));
  } else {
    session->document()->replace(builtInExamples().front().problem);
  }
  session->restart(startRun || !opened);
  window->show();
  // What was lost in a crash may have caused it, so it comes back paused.
  QTimer::singleShot(0, window.get(), [&] {
    if (window->files()->offerRecovery()) session->restart(false);
  });
  const int status = QApplication::exec();
  window.reset();
  leaveWithoutWaiting(status);
  return status;
}

void renderPicture(const Problem& problem, const RenderRequest& request) {
  const Application application;
  applyAppearance({.dark = request.dark});
  const auto renderer = request.view >= RenderView::plot ? nullptr : std::make_shared<SceneRenderer>();
  application.restoreMessages();

  ViewStyle style = request.view == RenderView::indicator ? indicatorStyle : ViewStyle();
  style.range = ColourRange::eachFrame;
  style.axes = request.axes;
  if (const auto chosen = quantityOfColumn(request.term); chosen && request.view == RenderView::indicator)
    style.layer = *chosen;
  const bool ofError = quantityOfColumn(request.term) == Quantity::error;
  if (ofError && request.view == RenderView::field) style.layer = FieldKind::error;
  Problem shown = problem;
  if (renderer && !ofError) shown.enclosure.reset();
  if (ofError && isBlank(problem.data.exact))
    shown.enclosure = problem.enclosure.value_or(EnclosureSettings());
  const RunRecord record = recordUntil(shown, request.time);
  const QSize size(request.width, request.height);
  if (renderer) {
    savePng(fieldImage(renderer, pictureOf(record, record.snapshots().back(), style), {}, size), request.out);
  } else {
    const PlotKind kind = request.view == RenderView::panels ? PlotKind::panels : PlotKind::terms;
    saveChart(historyChart(record.curves(), {kind}).chart, request.out, size);
  }
}

}  // namespace wavebound
