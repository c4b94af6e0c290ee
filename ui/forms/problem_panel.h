#pragma once

#include <QScrollArea>

namespace wavebound {

class Document;

/// The window's left column: the lesson, the sliders, and a form for every key of the problem. It scrolls by
/// itself, and its size hint (about 290 pixels wide) follows the font.
class ProblemPanel : public QScrollArea {
  Q_OBJECT

 public:
  explicit ProblemPanel(Document* document, QWidget* parent = nullptr);

  /// Shows a run's InputError beside the field that `place` names, or at the top, until the next edit.
  void showRunError(const QString& place, const QString& cause);

 signals:
  /// The user asks for the domain editor.
  void drawRequested();
  /// The user asks for FileActions::importAction.
  void importRequested();
};

}  // namespace wavebound
