#include "ui/theme/controls.h"

#include <QAction>
#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>
#include <QToolButton>

#include <QEvent>
#include <QMenu>
#include "ui/theme/theme.h"

namespace wavebound {
namespace {

class WheelFilter : public QObject {
 public:
  using QObject::QObject;

  bool eventFilter(QObject*, QEvent* event) override {
    if (event->type() != QEvent::Wheel) return false;
    event->ignore();
    return true;
  }
};

}  // namespace

QAction* makeAction(QObject* parent, const ActionSpec& spec) {
  auto* action = new QAction(spec.text, parent);
  action->setObjectName(spec.name);
  action->setShortcuts(spec.keys);
  action->setCheckable(spec.checkable);
  if (!spec.icon.isEmpty()) action->setIcon(themedIcon(spec.icon));
  action->setIconVisibleInMenu(!spec.checkable);
  const QString keys =
      spec.keys.empty() ? "" : " (" + spec.keys.front().toString(QKeySequence::NativeText) + ")";
  action->setToolTip(spec.tip + keys);
  return action;
}

QString plainTip(const QString& text) {
  return text.isEmpty() ? text : "<p>" + text.toHtmlEscaped().replace('\n', "<br>") + "</p>";
}

void makeMenuButton(QToolButton* button) {
  button->setPopupMode(QToolButton::InstantPopup);
  const QMenu* menu = button->defaultAction()->menu();
  if (!menu) return;
  // The menu has the mouse, so the button never hears that it has left.
  QObject::connect(menu, &QMenu::aboutToHide, button, [button] {
    button->setAttribute(Qt::WA_UnderMouse, false);
    button->update();
  });
}

QToolButton* makeToolButton(QAction* action) {
  auto* button = new QToolButton;
  button->setDefaultAction(action);
  button->setFocusPolicy(Qt::TabFocus);
  makeMenuButton(button);
  button->setIconSize({18, 18});
  return button;
}

QToolButton* makeIconButton(const QString& name, const QString& icon, const QString& tip) {
  auto* button = new QToolButton;
  button->setObjectName(name);
  button->setIcon(themedIcon(icon));
  button->setToolTip(tip);
  button->setAccessibleName(tip);
  button->setFocusPolicy(Qt::TabFocus);
  return button;
}

void ignoreWheel(QWidget* control) {
  control->setFocusPolicy(Qt::StrongFocus);
  control->installEventFilter(new WheelFilter(control));
}

QComboBox* makeChooser(const char* name, const QString& tip) {
  return makeChooserOf(new QComboBox, name, tip);
}

QComboBox* makeChooserOf(QComboBox* chooser, const char* name, const QString& tip) {
  chooser->setObjectName(name);
  chooser->setToolTip(tip);
  chooser->setAccessibleName(tip);
  chooser->setFocusPolicy(Qt::TabFocus);
  chooser->setSizeAdjustPolicy(QComboBox::AdjustToContents);
  chooser->setSizePolicy(QSizePolicy::Maximum, QSizePolicy::Fixed);
  chooser->setMinimumWidth(70);
  chooser->setMaxVisibleItems(16);
  return chooser;
}

QLabel* makeNote(const char* name, Role role, const QString& text) {
  auto* label = new QLabel;
  label->setObjectName(name);
  label->setTextFormat(Qt::PlainText);
  label->setText(text);
  label->setWordWrap(true);
  label->setMinimumWidth(1);  // a long word must not widen its column
  setRole(label, role);
  return label;
}

void setNote(QLabel* label, const QString& text) {
  label->setText(text);
  label->setVisible(!text.isEmpty());
}

QHBoxLayout* layOutUnderHeader(QWidget* widget, QWidget* body) {
  widget->setBackgroundRole(QPalette::Base);
  widget->setAutoFillBackground(true);
  auto* header = new QHBoxLayout;
  header->setContentsMargins(8, 5, 6, 1);
  header->setSpacing(2);
  auto* column = new QVBoxLayout(widget);
  column->setContentsMargins({});
  column->setSpacing(0);
  column->addLayout(header);
  column->addWidget(body, 1);
  return header;
}

}  // namespace wavebound
