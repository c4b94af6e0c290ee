#pragma once

#include <QDialog>
#include <QElapsedTimer>

#include "solver/simulation/study.h"

class QCheckBox;
class QComboBox;
class QLabel;
class QProgressBar;
class QSpinBox;
class QTableWidget;

namespace wavebound {

class BackgroundJob;
class ChartView;
class Document;

/// A convergence study of the document's problem as it is when the user presses Start. Not modal; closing it
/// cancels a study and keeps the finished levels.
class StudyDialog : public QDialog {
  Q_OBJECT

 public:
  explicit StudyDialog(Document* document, QWidget* parent = nullptr);

  const std::vector<StudyLevel>& levels() const { return levels_; }
  void done(int result) override;

 signals:
  /// A study wants both cores, so the window may pause its own run.
  void started();

 private:
  void showEvent(QShowEvent* event) override;
  QLayout* makeControls();
  QLayout* makeExportButtons();
  void start();
  void cancel();
  void showProgress(int level, double fractionOfLevel);
  void showEnd(const QString& text, bool failed = false);
  void showLevels();
  void showTable();
  void exportAs(const QString& ending, const QStringList& filters,
                const std::function<void(const QString&)>& write);

  Document* document_;
  BackgroundJob* job_;
  QWidget* settings_;
  QComboBox* refinementChoice_;
  QSpinBox* levelCount_;
  QComboBox* coarsening_;
  QCheckBox* enclose_;
  QPushButton* startButton_;
  QProgressBar* progress_;
  QLabel* status_;
  ChartView* chart_;
  QTableWidget* table_;
  QList<QPushButton*> exportButtons_;
  QElapsedTimer clock_;

  QString subject_;  ///< the name of the problem that was studied
  Refinement refinement_ = Refinement::both;
  Scheme scheme_{};
  std::vector<StudyLevel> levels_;
};

}  // namespace wavebound
