#pragma once

#include <QWidget>
#include <set>

#include "ui/plot/history_chart.h"

class QComboBox;
class QLabel;
class QMenu;
class QToolButton;

namespace wavebound {

class ChartView;
class KeptRuns;
class ListenerBar;
class Listening;
class RunController;
struct SetRun;

/// The live plot under its controls, with the run that is pinned for comparison.
class PlotPanel : public QWidget {
  Q_OBJECT

 public:
  PlotPanel(RunController* run, KeptRuns* kept, Listening* listening);

  ChartView* chartView() const { return view_; }
  /// Those that pin a run, and forget all pins.
  QList<QAction*> pinActions() const { return {pin_, unpin_}; }

  void showKind(PlotKind kind);
  /// Leaves out the buttons that have a key too.
  void setNarrow(bool narrow);
  /// For another problem: shows only these curves, or else the usual ones.
  void openOn(PlotKind kind, const std::vector<Quantity>& curves);
  /// Highlights a term's curve, and shows it if it was hidden.
  void choose(std::optional<Quantity> quantity);
  void addPlotActions(QMenu* menu) const;
  /// Writes the plot and the curves on show.
  void describe(Lesson& lesson) const;

 signals:
  void termChosen(wavebound::Quantity quantity);
  /// One line of plain text for the status bar.
  void message(const QString& text);

 private:
  void resizeEvent(QResizeEvent* event) override;
  void listCurves(QMenu* menu);
  void namePins();
  void fitChanges();
  void refresh();
  /// The terms and their increments share one choice.
  CurveChoice& curvesOf(PlotKind kind) {
    return curves_[kind == PlotKind::increments ? PlotKind::terms : kind];
  }

  RunController* run_;
  ListenerBar* listeners_;
  ChartView* view_;
  QComboBox* chooser_;
  QLabel* differences_;
  QString changes_;  ///< its whole text
  QAction* logarithmic_;
  QAction* enclose_;
  QAction* pin_;
  QAction* unpin_;
  QToolButton* unpinButton_;
  QList<QWidget*> spareButtons_;
  PlotRequest request_;
  std::map<PlotKind, CurveChoice> curves_;
  std::set<PlotKind> linearKinds_;
  std::vector<CurveKey> keys_;
  const KeptRuns* kept_;
  const SetRun* beside_ = nullptr;
  QString besideName_;
};

}  // namespace wavebound
