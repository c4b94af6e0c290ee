#include "tests/ui/window_driver.h"

#include <QAbstractItemView>
#include <QComboBox>
#include <QMenu>
#include <QSettings>
#include <QTest>
#include <QToolButton>

#include <QFile>
#include <QProcess>
#include "solver/io/problem_file.h"
#include "solver/simulation/simulation.h"
#include "ui/document/file_actions.h"
#include "ui/plot/chart_view.h"
#include "ui/theme/term_style.h"
#include "ui/views/field_view.h"

namespace wavebound {
namespace {

void sendMouse(QWidget* widget, QEvent::Type type, QPointF at, Qt::MouseButton button,
               Qt::MouseButtons held) {
  QMouseEvent event(type, at, widget->mapToGlobal(at), button, held, Qt::NoModifier);
  QApplication::sendEvent(widget, &event);
}

}  // namespace

bool eventually(const std::function<bool()>& condition) { return QTest::qWaitFor(condition, patienceMs); }

Problem problemFrom(std::string_view json) { return parseProblem(json).problem; }

Problem squareProblem(const std::string& keys, int steps) {
  return problemFrom(R"({"domain": {"shapes": [{"rectangle": [0, 0, 1, 1]}]}, "time": {"end": 1, "steps": )" +
                     std::to_string(steps) + "}, " + keys + "}");
}

Problem standingWave() {
  return squareProblem(
      R"x("mesh": {"grid": [8, 8]}, "parameters": {"height": {"value": 1, "min": 0.5, "max": 2}},
      "data": {"exact": "height*sin(pi*x)*sin(pi*y)*cos(sqrt(2)*pi*t)"})x",
      100);
}

bool bandContains(const HistoryRow& row, double known) {
  constexpr double quadrature = 1e-3;  // of the column error_max on coarse meshes
  return row[Quantity::errorLow] <= known * (1 + quadrature) &&
         known * (1 - quadrature) <= row[Quantity::errorHigh];
}

std::vector<HistoryRow> rowsOf(const Problem& problem) {
  Simulation simulation(problem);
  std::vector<HistoryRow> rows{simulation.row()};
  while (!simulation.finished()) {
    simulation.advance();
    rows.resize(simulation.row().step());
    rows.push_back(simulation.row());
  }
  return rows;
}

bool sameRows(const std::deque<HistoryRow>& rows, const std::vector<HistoryRow>& expected) {
  const auto same = [](double a, double b) {
    return (std::isnan(a) && std::isnan(b)) || std::abs(a - b) <= 1e-8 * std::abs(b) + 1e-12;
  };
  return std::ranges::equal(rows, expected, [&](const HistoryRow& a, const HistoryRow& b) {
    return std::ranges::equal(a.values, b.values, same);
  });
}

PrivateSettings::PrivateSettings() {
  qputenv("XDG_DATA_HOME", path("data").toLocal8Bit());
  QSettings::setPath(QSettings::NativeFormat, QSettings::UserScope, path("settings"));
  QCoreApplication::setOrganizationName("wavebound");
  QCoreApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
  applyAppearance({});
}

WindowDriver::WindowDriver(Enclosing enclosing) {
  if (enclosing == Enclosing::off) find<QAction>("enclose")->setChecked(false);
  window_.setWindowState(Qt::WindowNoState);
  window_.resize(1366, 768);
  window_.show();
  window_.activateWindow();
  if (!QTest::qWaitForWindowExposed(&window_, patienceMs)) qFatal("The window did not appear");
  auto* speed = find<QComboBox>("speed");
  speed->setCurrentIndex(speed->count() - 1);
}

FieldView* WindowDriver::field() const { return find<FieldView>("fieldView"); }

FieldView* WindowDriver::indicator() const { return find<FieldView>("indicatorView"); }

ChartView* WindowDriver::plot() const { return find<ChartView>("plot"); }

bool WindowDriver::load(const Problem& problem, bool runToEnd) {
  document().replace(problem);
  if (!runToEnd) window_.session()->restart(false);
  return settle() && run().solver() != RunController::Solver::absent;
}

bool WindowDriver::settle() {
  return eventually([this] { return window_.session()->settled(); });
}

bool WindowDriver::settleBand() {
  return eventually([this] { return window_.session()->settled() && !run().enclosure().running(); });
}

void WindowDriver::click(const QString& actionName) {
  const auto* action = find<QAction>(actionName);
  for (QToolButton* button : window_.findChildren<QToolButton*>()) {
    if (button->defaultAction() == action && button->isVisible())
      return QTest::mouseClick(button, Qt::LeftButton);
  }
  qFatal("No button for %s is visible", qPrintable(actionName));
}

void WindowDriver::press(const QKeySequence& keys) {
  // Without a window manager, or beside other tests' windows, X may have given the focus to none of ours.
  QT_IGNORE_DEPRECATIONS(QApplication::setActiveWindow(&window_);)
  QTest::keySequence(window_.focusWidget() ? window_.focusWidget() : &window_, keys);
}

void WindowDriver::choose(const QString& chooserName, const QString& text) {
  auto* chooser = find<QComboBox>(chooserName);
  const int index = chooser->findText(text, Qt::MatchStartsWith | Qt::MatchCaseSensitive);
  if (index < 0) qFatal("%s does not offer %s", qPrintable(chooserName), qPrintable(text));
  chooser->showPopup();
  chooser->view()->setCurrentIndex(chooser->model()->index(index, 0));
  QTest::keyClick(chooser->view(), Qt::Key_Return);
}

void WindowDriver::pick(const QString& menuName, const QString& text) {
  auto* menu = find<QMenu>(menuName);
  menu->popup(window_.geometry().center());
  for (QAction* action : menu->actions()) {
    if (action->text().remove('&') != text) continue;
    menu->setActiveAction(action);
    return QTest::keyClick(menu, Qt::Key_Return);
  }
  qFatal("%s does not offer %s", qPrintable(menuName), qPrintable(text));
}

int WindowDriver::seriesIndex(const QString& name) const {
  const std::vector<ChartSeries>& all = plot()->chart().series;
  const auto found =
      std::ranges::find_if(all, [&](const ChartSeries& each) { return each.name.startsWith(name); });
  return found == all.end() ? -1 : static_cast<int>(found - all.begin());
}

const ChartSeries& WindowDriver::series(const QString& name) const {
  if (seriesIndex(name) < 0) qFatal("The plot has no curve named %s", qPrintable(name));
  return plot()->chart().series[seriesIndex(name)];
}

std::vector<HistoryRow> commandLineRows(WindowDriver& driver) {
  if (!driver.window().files()->saveTo(driver.path("problem.json"))) return {};
  QProcess::execute(qEnvironmentVariable("WAVEBOUND_PROGRAM"),
                    {"run", driver.path("problem.json"), "--out", driver.path("out")});
  QFile file(driver.path("out/history.csv"));
  if (!file.open(QIODevice::ReadOnly)) return {};
  const QList<QByteArray> header = file.readLine().trimmed().split(',');
  std::vector<HistoryRow> rows;
  while (!file.atEnd()) {
    const QList<QByteArray> cells = file.readLine().trimmed().split(',');
    HistoryRow& row = rows.emplace_back();
    for (const Term& each : terms()) {
      const QByteArray& cell = cells[header.indexOf(toText(each.column).toLatin1())];
      if (!cell.isEmpty()) row[each.quantity] = cell.toDouble();
    }
  }
  return rows;
}

void dragMouse(QWidget* widget, const QList<QPointF>& path, Qt::MouseButton button) {
  sendMouse(widget, QEvent::MouseButtonPress, path.front(), button, button);
  for (const QPointF& at : path.mid(1)) sendMouse(widget, QEvent::MouseMove, at, Qt::NoButton, button);
  sendMouse(widget, QEvent::MouseButtonRelease, path.back(), button, Qt::NoButton);
}

void hoverMouse(QWidget* widget, QPointF position) {
  sendMouse(widget, QEvent::MouseMove, position, Qt::NoButton, Qt::NoButton);
}

void turnWheel(QWidget* widget, QPointF position, int notches) {
  QWheelEvent event(position, widget->mapToGlobal(position), {}, {0, 120 * notches}, Qt::NoButton,
                    Qt::NoModifier, Qt::NoScrollPhase, false);
  QApplication::sendEvent(widget, &event);
}

QColor colourShownAt(FieldView* view, Point point) {
  const QImage image = view->grab().toImage();
  const QPointF at = view->positionOf(point) * image.devicePixelRatio();
  return image.pixelColor(static_cast<int>(at.x()), static_cast<int>(at.y()));
}

int colourDistance(const QColor& a, const QColor& b) {
  return std::max(
      {std::abs(a.red() - b.red()), std::abs(a.green() - b.green()), std::abs(a.blue() - b.blue())});
}

int countPixels(const QImage& image, const QColor& colour, int tolerance) {
  int count = 0;
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) count += colourDistance(image.pixel(x, y), colour) <= tolerance;
  }
  return count;
}

}  // namespace wavebound
