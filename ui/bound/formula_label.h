#pragma once

#include <QLabel>

namespace wavebound {

/// A typeset formula that keeps its own line breaks, and shrinks to fit: wrapping would part a symbol from
/// its index.
class FormulaLabel : public QLabel {
 public:
  FormulaLabel();

 private:
  void paintEvent(QPaintEvent* event) override;
};

}  // namespace wavebound
