#include "ui/forms/text_box.h"

#include <QKeyEvent>
#include <QScopedValueRollback>
#include <QTextBlock>
#include <cmath>

namespace wavebound {
namespace {

constexpr int mostLines = 7;

bool abandons(const QKeyEvent& key) { return key.key() == Qt::Key_Escape || key.matches(QKeySequence::Undo); }

}  // namespace

TextBox::TextBox(QWidget* parent) : QPlainTextEdit(parent) {
  setTabChangesFocus(true);
  setUndoRedoEnabled(false);
  setAcceptDrops(false);  // a dropped file is for the window
  setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
  setFocusPolicy(Qt::StrongFocus);
  document()->setDocumentMargin(1);
  connect(this, &QPlainTextEdit::textChanged, this, [this] {
    updateGeometry();
    setVerticalScrollBarPolicy(document()->lineCount() > mostLines ? Qt::ScrollBarAsNeeded
                                                                   : Qt::ScrollBarAlwaysOff);
    if (showing_) return;
    draft_ = true;
    emit typed();
  });
}

void TextBox::showText(const QString& text) {
  const QScopedValueRollback showing(showing_, true);
  draft_ = false;
  if (text == toPlainText()) return;
  setPlainText(text);
  if (hasFocus()) moveCursor(QTextCursor::End);
}

QSize TextBox::sizeHint() const {
  ensurePolished();
  int lines = 0;
  for (QTextBlock block = document()->begin(); block.isValid() && lines < mostLines; block = block.next()) {
    blockBoundingRect(block);  // lays the block out
    lines += std::max(1, block.layout()->lineCount());
  }
  const double lineHeight = std::ceil(QFontMetricsF(font()).height());
  const QMargins frame = contentsMargins();
  return {3 * fontMetrics().height(),
          static_cast<int>(std::min(lines, mostLines) * lineHeight) + 3 + frame.top() + frame.bottom()};
}

bool TextBox::event(QEvent* event) {
  if (event->type() == QEvent::ShortcutOverride) {
    const auto* key = static_cast<QKeyEvent*>(event);
    if (abandons(*key) || key->matches(QKeySequence::Redo)) {
      event->setAccepted(draft_ || key->key() == Qt::Key_Escape);
      return true;
    }
  }
  return QPlainTextEdit::event(event);
}

void TextBox::keyPressEvent(QKeyEvent* event) {
  if (draft_ && abandons(*event)) {
    emit abandoned();
  } else if (event->key() == Qt::Key_Escape) {
    releaseKeys();
  } else if (!multiline_ && (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter)) {
    emit entered();
    if (!draft_ && property("role") != "invalid") releaseKeys();
  } else {
    QPlainTextEdit::keyPressEvent(event);
  }
}

void TextBox::releaseKeys() {
  // A page with keys of its own, such as the editor, names the widget that takes them.
  for (QWidget* page = parentWidget(); page; page = page->parentWidget()) {
    if (page->focusProxy()) return page->setFocus();
  }
  clearFocus();
}

void TextBox::focusInEvent(QFocusEvent* event) {
  QPlainTextEdit::focusInEvent(event);
  if (event->reason() == Qt::TabFocusReason || event->reason() == Qt::BacktabFocusReason) selectAll();
}

void TextBox::focusOutEvent(QFocusEvent* event) {
  QPlainTextEdit::focusOutEvent(event);
  // A look into a menu or another window leaves a half-typed formula as it is.
  if (event->reason() == Qt::PopupFocusReason || event->reason() == Qt::ActiveWindowFocusReason) return;
  QTextCursor cursor = textCursor();
  cursor.clearSelection();
  setTextCursor(cursor);
  emit entered();
}

void TextBox::resizeEvent(QResizeEvent* event) {
  QPlainTextEdit::resizeEvent(event);
  updateGeometry();
}

}  // namespace wavebound
