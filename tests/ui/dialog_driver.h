#pragma once

#include <QStringList>
#include <QTimer>

#include "tests/ui/window_driver.h"

namespace wavebound {

/// Answers the message boxes and file dialogs that come up while it lives, in order: a box by the text of a
/// button, a file dialog by a name to type or by "Cancel". One that it has no answer for ends the program.
class Replies {
 public:
  explicit Replies(QStringList answers = {});

  /// Waits until every answer has been given.
  [[nodiscard]] bool given() const;
  /// The text of the last message box.
  const QString& lastText() const { return lastText_; }

 private:
  void reply();

  QStringList answers_;
  QString lastText_;
  QTimer watch_;
};

/// Replaces the text of the form's field with this key, as typing does, and presses Enter if `enter` is set.
void typeInto(WindowDriver& driver, const QString& key, const QString& text, bool enter = true);
QString fieldText(const WindowDriver& driver, const QString& key);
/// The message under a field; empty if none is on show.
QString faultBeside(const WindowDriver& driver, const QString& key);
/// Clicks a button or a check box by its object name, unfolding its section first.
void clickButton(WindowDriver& driver, const QString& name);

QByteArray contentOf(const QString& file);
void writeFile(const QString& file, const QByteArray& content);

}  // namespace wavebound
