#pragma once

#include <QWidget>
#include <set>

#include "ui/plot/history_chart.h"

class QComboBox;
class QLabel;
class QMenu;

namespace wavebound {

class ChartView;
class RunController;

/// The live plot under its controls, with the run that is pinned for comparison.
class PlotPanel : public QWidget {
  Q_OBJECT

 public:
  /// `probe` must be up to date whenever the run signals a change.
  PlotPanel(RunController* run, const std::optional<Probe>* probe);

  ChartView* chartView() const { return view_; }
  const std::optional<PinnedRun>& pinned() const { return kept_.pinned(); }

  void showKind(PlotKind kind);
  /// For another problem: forgets the pinned run, and shows only these curves, or else the usual ones.
  void openOn(PlotKind kind, const std::vector<Quantity>& curves);
  /// Highlights a term's curve, and shows it if it was hidden.
  void choose(std::optional<Quantity> quantity);
  void addPlotActions(QMenu* menu) const;

 signals:
  void termChosen(wavebound::Quantity quantity);
  void pinChanged();

 private:
  void pin(bool on);
  void resizeEvent(QResizeEvent* event) override;
  void describePin();
  void fitChanges();
  void refresh();
  /// The terms and their increments share one choice.
  CurveChoice& curvesOf(PlotKind kind) {
    return curves_[kind == PlotKind::increments ? PlotKind::terms : kind];
  }

  RunController* run_;
  const std::optional<Probe>* probe_;
  ChartView* view_;
  QComboBox* chooser_;
  QLabel* differences_;
  QString changes_;  ///< its whole text
  QAction* logarithmic_;
  QAction* enclose_;
  QAction* pin_;
  PlotRequest request_;
  std::map<PlotKind, CurveChoice> curves_;
  std::set<PlotKind> linearKinds_;
  std::vector<CurveKey> keys_;
  Pin kept_;
};

}  // namespace wavebound
