#pragma once

#include <QPlainTextEdit>

namespace wavebound {

/// A field that wraps its text and grows with it, so that a long formula can be read in a narrow column.
/// Undo and redo go to the window, unless there is typing to take back. Enter on sound text, and Escape, hand
/// the keys back to the window.
class TextBox : public QPlainTextEdit {
  Q_OBJECT

 public:
  explicit TextBox(QWidget* parent = nullptr);

  /// Replaces the text, and any draft, without a signal.
  void showText(const QString& text);
  /// Whether the user has typed since the last showText() or acceptDraft().
  bool hasDraft() const { return draft_; }
  void acceptDraft() { draft_ = false; }
  /// Lets Enter start a new line.
  void setMultiline(bool multiline) { multiline_ = multiline; }

  QSize sizeHint() const override;
  QSize minimumSizeHint() const override { return sizeHint(); }

 signals:
  void typed();
  /// Enter was pressed, or the focus has left.
  void entered();
  /// Escape or undo was pressed on a draft.
  void abandoned();

 private:
  bool event(QEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;
  void focusInEvent(QFocusEvent* event) override;
  void focusOutEvent(QFocusEvent* event) override;
  void resizeEvent(QResizeEvent* event) override;
  void releaseKeys();

  bool draft_ = false;
  bool showing_ = false;
  bool multiline_ = false;
};

}  // namespace wavebound
