#pragma once

#include <QKeySequence>
#include <QList>
#include <QString>

class QAction;
class QComboBox;
class QHBoxLayout;
class QLabel;
class QObject;
class QToolButton;
class QWidget;

namespace wavebound {

enum class Role;

struct ActionSpec {
  const char* name;  ///< the object's name
  QString text;
  QString tip;  ///< the tooltip, to which the first shortcut is added
  QList<QKeySequence> keys;
  QString icon;
  bool checkable = false;
};

QAction* makeAction(QObject* parent, const ActionSpec& spec);
/// A tooltip that shows `text` as it is, and wraps it.
QString plainTip(const QString& text);

/// If the button's action has a menu, a click opens it.
void makeMenuButton(QToolButton* button);
/// A button for the action that leaves the keyboard focus where it is when clicked.
QToolButton* makeToolButton(QAction* action);
/// A flat button that shows an icon. `name` is its object name.
QToolButton* makeIconButton(const QString& name, const QString& icon, const QString& tip);
/// A list that shrinks when room is short.
QComboBox* makeChooser(const char* name, const QString& tip);
QComboBox* makeChooserOf(QComboBox* chooser, const char* name, const QString& tip);
/// A label that wraps, and never reads its text as markup.
QLabel* makeNote(const char* name, Role role, const QString& text = {});
/// Shows a note only while it has something to say.
void setNote(QLabel* label, const QString& text);

/// Leaves the wheel to the column that scrolls, so that passing over a control does not change it.
void ignoreWheel(QWidget* control);

/// Lays `widget` out on the canvas colour, as a row of controls above `body`. Returns the row.
QHBoxLayout* layOutUnderHeader(QWidget* widget, QWidget* body);

}  // namespace wavebound
