#pragma once

#include <QImage>
#include <QTemporaryDir>

#include "ui/window/main_window.h"

namespace wavebound {

class ChartView;
class FieldView;
struct ChartSeries;

/// Long enough for a sanitizer build on a busy machine; a test that passes never waits for it.
constexpr int patienceMs = 120'000;

/// Runs the event loop until the condition holds. False if the patience runs out first.
[[nodiscard]] bool eventually(const std::function<bool()>& condition);

Problem problemFrom(std::string_view json);
/// The unit square up to t = 1, with further keys of a problem file.
Problem squareProblem(const std::string& keys, int steps);
/// The square's lowest mode on an 8×8 grid in 100 steps, with a slider for its height.
Problem standingWave();
/// The rows of a run on this thread, with no window involved.
std::vector<HistoryRow> rowsOf(const Problem& problem);
/// Equal in every column, to rounding.
bool sameRows(const std::deque<HistoryRow>& rows, const std::vector<HistoryRow>& expected);
/// Whether the row has a band, and this value of `error_max` lies in it.
bool bandContains(const HistoryRow& row, double known);

/// Keeps the settings and recovery files in a folder of its own for as long as it lives.
class PrivateSettings {
 public:
  PrivateSettings();
  QString path(const QString& name) const { return folder_.filePath(name); }

 private:
  QTemporaryDir folder_;
};

/// A shown MainWindow of 1366×768 in the light theme at full speed, and the means to work it as a user does.
class WindowDriver {
 public:
  enum class Enclosing { off, asUsual };

  explicit WindowDriver(Enclosing enclosing = Enclosing::off);

  MainWindow& window() { return window_; }
  Document& document() { return *window_.session()->document(); }
  RunController& run() { return *window_.session()->run(); }
  FieldView* field() const;
  FieldView* indicator() const;
  ChartView* plot() const;
  /// A file's name in a folder that goes with the driver.
  QString path(const QString& name) const { return settings_.path(name); }

  /// The child with this object name. Ends the test program if there is none.
  template <class Type>
  Type* find(const QString& name) const {
    auto* child = window_.findChild<Type*>(name);
    if (!child) qFatal("The window has no child named %s", qPrintable(name));
    return child;
  }

  /// Shows a problem, paused at step 0 or run to its end. False if it failed.
  [[nodiscard]] bool load(const Problem& problem, bool runToEnd = true);
  /// Waits until the run has stopped changing, after any restart that an edit has called for.
  [[nodiscard]] bool settle();
  /// Waits for the enclosure of the true error too.
  [[nodiscard]] bool settleBand();

  /// Clicks the button of the action with this object name.
  void click(const QString& actionName);
  void press(const QKeySequence& keys);
  /// Picks the entry of a list that starts with `text`.
  void choose(const QString& chooserName, const QString& text);
  /// Picks the entry of a menu with this text.
  void pick(const QString& menuName, const QString& text);
  /// The plot's series whose name starts with `name`, or −1.
  int seriesIndex(const QString& name) const;
  const ChartSeries& series(const QString& name) const;

 private:
  PrivateSettings settings_;
  MainWindow window_;
};

/// Saves the window's problem, runs the real program on it, and reads history.csv.
std::vector<HistoryRow> commandLineRows(WindowDriver& driver);

/// Presses at the first point, moves through the others, and lets go.
void dragMouse(QWidget* widget, const QList<QPointF>& path, Qt::MouseButton button = Qt::LeftButton);
void hoverMouse(QWidget* widget, QPointF position);
void turnWheel(QWidget* widget, QPointF position, int notches);

/// The colour that a view shows at a point of the problem.
QColor colourShownAt(FieldView* view, Point point);
/// The largest difference in any channel.
int colourDistance(const QColor& a, const QColor& b);
int countPixels(const QImage& image, const QColor& colour, int tolerance = 12);

}  // namespace wavebound
