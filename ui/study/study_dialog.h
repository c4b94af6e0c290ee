#pragma once

#include <QDialog>
#include <QElapsedTimer>

#include "solver/simulation/study.h"
#include "ui/study/study_report.h"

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
class RunSet;

/// A convergence study of the document's problem as it is when the user presses Start. Not modal; closing it
/// cancels a study and keeps the finished levels.
class StudyDialog : public QDialog {
  Q_OBJECT

 public:
  StudyDialog(Document* document, const RunSet* kept, QWidget* parent = nullptr);

  const std::vector<Study>& studies() const { return studies_; }
  void done(int result) override;

 signals:
  /// A study wants both cores, so the window may pause its own run.
  void started();

 private:
  void showEvent(QShowEvent* event) override;
  QLayout* makeControls();
  QLayout* makeExportButtons();
  std::vector<Problem> chosenMethods() const;
  /// The one that is plotted alone, or none for all terms.
  std::optional<Quantity> plotted() const;
  void start();
  void cancel();
  void showProgress(int method, int level, double fractionOfLevel);
  void showEnd(const QString& text, bool failed = false);
  void showLevels();
  void showTable();
  void exportAs(const QString& ending, const QStringList& filters,
                const std::function<void(const QString&)>& write);

  Document* document_;
  const RunSet* kept_;
  BackgroundJob* job_;
  QWidget* settings_;
  QComboBox* refinementChoice_;
  QSpinBox* levelCount_;
  QComboBox* coarsening_;
  QComboBox* methods_;
  QComboBox* quantity_;
  QComboBox* against_;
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
  std::vector<Study> studies_;  ///< each with at least one level
  int methodCount_ = 1;         ///< of the study in progress
};

}  // namespace wavebound
