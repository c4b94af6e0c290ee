#pragma once

#include <QScrollArea>
#include <optional>
#include <vector>

#include "solver/base/errors.h"

class QLabel;
class QVBoxLayout;

namespace wavebound {

class Document;
class Form;
class LessonText;
class SectionHeading;
struct Problem;

/// The window's left column: the lesson, the sliders, and a form for every key of the problem. It scrolls by
/// itself, and its size hint (about 290 pixels wide) follows the font. A control's object name is its key.
class ProblemPanel : public QScrollArea {
  Q_OBJECT

 public:
  explicit ProblemPanel(Document* document, QWidget* parent = nullptr);

  /// Shows a run's InputError beside the field that `place` names, or at the top, until the next edit.
  void showRunError(const QString& place, const QString& cause);
  /// Opens the section that holds the control, and scrolls to it.
  void reveal(QWidget* control);

  QSize sizeHint() const override;
  QSize minimumSizeHint() const override;

 signals:
  /// The user asks for the domain editor.
  void drawRequested();
  /// The user asks for FileActions::importAction.
  void importRequested();
  /// Whether a field holds typing that the document does not have yet.
  void typingChanged(bool typing);

 private:
  struct Section {
    SectionHeading* heading;
    QString (*summary)(const Problem&);
  };

  Form* newForm();
  Form& addSection(const QString& title, QString (*summary)(const Problem&));
  void addDomainRows(Form& form);
  void showProblem(bool replaced);
  void showLesson(bool replaced);
  void rebuildSliders();
  void showFaults();

  Document* document_;
  QVBoxLayout* column_;
  QLabel* title_;
  LessonText* lesson_;
  QLabel* otherFaults_;
  SectionHeading* lessonHeading_;
  Form* sliders_;
  QStringList sliderNames_;
  std::vector<Section> sections_;
  std::vector<Form*> forms_;
  std::optional<InputError> runError_;
};

}  // namespace wavebound
