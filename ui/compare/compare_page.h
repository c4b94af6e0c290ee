#pragma once

#include <QWidget>

#include "ui/compare/families.h"
#include "ui/run/run_set.h"

class QLabel;
class QMenu;
class QStackedWidget;
class QToolButton;

namespace wavebound {

class ComparisonPanel;
class RunsPanel;
class Session;
class SweepPanel;

/// Takes the place of a run's views, and compares the kept runs, a family of methods, or a sweep. It computes
/// only while it is open.
class ComparePage : public QWidget {
  Q_OBJECT

 public:
  /// `study` gets a button. The page's exports go into `exports`, and show only while it is open. They are
  /// light if `light` is checked.
  ComparePage(Session* session, QAction* study, QMenu* exports, const QAction* light);

  void open(Comparison comparison);
  void shut();
  bool isOpen() const { return open_; }
  Comparison comparison() const { return comparison_; }
  RunsPanel* runsPanel() const { return runs_; }
  /// The one on show.
  RunSet* set();

  /// What a saved problem keeps of the comparison, but for the kept runs.
  void describe(Lesson& lesson) const;
  void restore(const Lesson& lesson);

 signals:
  void closeRequested();
  /// One line of plain text for the status bar.
  void message(const QString& text);

 private:
  void addExports(QMenu* menu);
  void save(const QString& ending, const QStringList& filters,
            const std::function<void(const QString&)>& write);
  ComparisonPanel* panel() const;
  void compute();
  void showProgress();
  void takeIntoForms(const Problem& problem);

  Session* session_;
  const QAction* light_;
  RunSet family_;
  std::optional<Problem> familyOf_;  ///< the problem that the family was made from
  Comparison comparison_ = Comparison::kept;
  bool open_ = false;

  QList<QAction*> choices_;
  QList<QAction*> exports_;
  QAction* stop_;
  QToolButton* stopButton_;
  QLabel* progress_;
  QStackedWidget* panels_;
  RunsPanel* runs_;
  SweepPanel* sweep_;
};

}  // namespace wavebound
