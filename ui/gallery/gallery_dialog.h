#pragma once

#include <QDialog>

namespace wavebound {

struct Example;
struct Lesson;

/// The built-in examples as thumbnails, with their lessons.
class GalleryDialog : public QDialog {
  Q_OBJECT

 public:
  explicit GalleryDialog(QWidget* parent = nullptr);

 signals:
  /// Sent after the dialog has closed. Hand `example.problem` to FileActions::replace.
  void exampleChosen(const wavebound::Example& example);
};

/// A lesson's paragraphs for a rich-text label, with its own text escaped. Empty if it has none.
QString lessonHtml(const Lesson& lesson);

}  // namespace wavebound
