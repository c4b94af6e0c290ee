#pragma once

#include <QElapsedTimer>
#include <QTimer>

#include "ui/compare/comparison_panel.h"
#include "ui/run/run_names.h"

class QComboBox;
class QLabel;
class QSlider;
class QTableWidget;

namespace wavebound {

class ChartView;
class RunViews;

/// A few runs side by side: their views, one measure against time, and a table of their ends, over one
/// timeline.
class RunsPanel : public ComparisonPanel {
  Q_OBJECT

 public:
  RunsPanel();

  /// Null lets the set go.
  void follow(RunSet* set);
  void togglePlay();
  bool playing() const { return player_.isActive(); }
  /// By so many frames.
  void step(int frames);

  Measure measure() const override;
  void showMeasure(const Measure& measure) override;
  FigurePainter plot(const QString& title) const override;
  FigurePainter figure(const QString& title) const override;
  std::string csv() const override;
  std::string latex() const override;

 signals:
  void playingChanged();

 private:
  QWidget* makeTimeline();
  void rearrange();
  void refresh();
  void offerLayers();
  void showViews();
  void showTable();
  double endTime() const;
  /// The slider's time, moved to a frame of the run that has fewest, and no further than all have come.
  double shownTime() const;

  RunSet* set_ = nullptr;
  RunNames names_;
  std::vector<Layer> layers_;
  std::vector<std::array<std::size_t, 2>> pairs_;
  std::vector<std::optional<Measure>> tabled_;

  RunViews* views_;
  ChartView* chart_;
  QTableWidget* table_;
  MeasureChooser* measure_;
  QComboBox* layer_;
  QComboBox* difference_;
  QAction* logarithmic_;
  QAction* meshLines_;
  QAction* play_;
  QSlider* time_;
  QLabel* shared_;
  QTimer player_;
  QTimer redraw_;  ///< gathers the news of several runs
};

}  // namespace wavebound
