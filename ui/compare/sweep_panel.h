#pragma once

#include "ui/compare/comparison_panel.h"
#include "ui/compare/sweep_report.h"
#include "ui/compare/sweep_settings.h"

class QComboBox;
class QLabel;
class QLineEdit;

namespace wavebound {

class ChartView;

/// Varies one setting or two, and plots a measure as the runs come in. Each change starts it afresh.
class SweepPanel : public ComparisonPanel {
  Q_OBJECT

 public:
  explicit SweepPanel(std::shared_ptr<CompanionCache> companions);

  /// Sweeps this problem. What it has of the same sweep stays.
  void start(const Problem& problem);
  /// Goes on with the runs that are missing.
  void resume();
  RunSet* set() { return &set_; }

  /// Each as "KEY=VALUES".
  std::vector<std::string> variations() const;
  /// For the next start(); empty for the usual one.
  void setVariations(const std::vector<std::string>& variations);

  Measure measure() const override;
  void showMeasure(const Measure& measure) override;
  FigurePainter plot(const QString& title) const override;
  std::string csv() const override;
  std::string latex() const override;

 private:
  struct Row {
    QComboBox* setting = nullptr;
    QLineEdit* values = nullptr;
  };

  void offerSettings();
  void plan();
  void refresh();
  void choosePoint(int series, Point point);
  SweepResults results() const;

  RunSet set_;
  Problem problem_;
  std::vector<SweepSetting> settings_;
  std::vector<std::string> wanted_;  ///< as typed, or as they were saved
  std::vector<Variation> planned_;   ///< those of the set
  QString label_;
  QString refusal_;

  std::array<Row, 2> rows_;
  MeasureChooser* measure_;
  QAction* logarithmic_;
  ChartView* chart_;
  QLabel* note_;
};

}  // namespace wavebound
