#pragma once

#include <QDialog>

namespace wavebound {

class Document;

/// A convergence study of the document's problem as it is when the user presses Start. Not modal; closing it
/// cancels a study and keeps the finished levels.
class StudyDialog : public QDialog {
  Q_OBJECT

 public:
  explicit StudyDialog(Document* document, QWidget* parent = nullptr);

 signals:
  /// A study wants both cores, so the window may pause its own run.
  void started();
};

}  // namespace wavebound
