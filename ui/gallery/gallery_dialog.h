#pragma once

#include <QDialog>

namespace wavebound {

struct Example;

/// The built-in examples as thumbnails, grouped by lecture, with their lessons.
class GalleryDialog : public QDialog {
  Q_OBJECT

 public:
  explicit GalleryDialog(QWidget* parent = nullptr);

 signals:
  /// Sent after the dialog has closed. Hand `example.problem` to FileActions::replace.
  void exampleChosen(const wavebound::Example& example);

 private:
  int chosen_ = 0;
};

}  // namespace wavebound
