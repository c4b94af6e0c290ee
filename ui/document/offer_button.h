#pragma once

#include <QPushButton>

#include "ui/document/document.h"

namespace wavebound {

/// Takes a piece of advice in one click, as an edit that can be undone.
class OfferButton : public QPushButton {
 public:
  OfferButton(const QString& name, const QString& text, Document* document,
              std::function<void(Problem&)> change)
      : QPushButton(text) {
    setObjectName(name);
    setFocusPolicy(Qt::TabFocus);
    hide();
    connect(this, &QPushButton::clicked, document, [document, text, change = std::move(change)] {
      document->edit(text.front().toLower() + text.mid(1), change);
    });
  }
};

}  // namespace wavebound
