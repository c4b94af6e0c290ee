#pragma once

#include <QEvent>
#include <QPainter>
#include <QWidget>

#include "ui/theme/theme.h"

namespace wavebound {

/// Greys all of its parent while it is shown, and lets the mouse through.
class Veil : public QWidget {
 public:
  explicit Veil(QWidget* parent) : QWidget(parent) {
    setObjectName("veil");
    setAttribute(Qt::WA_TransparentForMouseEvents);
    setGeometry(parent->rect());
    parent->installEventFilter(this);
    hide();
  }

 private:
  bool eventFilter(QObject*, QEvent* event) override {
    if (event->type() == QEvent::Resize) setGeometry(parentWidget()->rect());
    return false;
  }

  void paintEvent(QPaintEvent*) override {
    QColor mist = themeColours().window;
    mist.setAlpha(175);
    QPainter(this).fillRect(rect(), mist);
  }
};

}  // namespace wavebound
