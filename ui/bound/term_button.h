#pragma once

#include <QAbstractButton>

#include "solver/simulation/history.h"

namespace wavebound {

/// A term's value, which the user can click to choose the term. It paints itself, so that a new value costs
/// no new layout.
class TermButton : public QAbstractButton {
  Q_OBJECT

 public:
  enum class Look {
    headline,  ///< the name, a large number, and the remark below
    row,       ///< the name, the number and the remark on one line, over a bar
  };

  TermButton(Quantity quantity, Look look);

  Quantity quantity() const { return quantity_; }
  double value() const { return value_; }
  const QString& remark() const { return remark_; }
  /// `share` is the length of the bar, from 0 to 1.
  void display(double value, const QString& remark, double share = 0);

  QSize sizeHint() const override;
  QSize minimumSizeHint() const override { return sizeHint(); }

 private:
  void paintEvent(QPaintEvent* event) override;
  void nextCheckState() override {}
  void paintHeadline(QPainter& painter, const QColor& colour) const;
  void paintRow(QPainter& painter, const QColor& colour) const;

  Quantity quantity_;
  Look look_;
  double value_ = std::numeric_limits<double>::quiet_NaN();
  QString remark_;
  double share_ = 0;
};

}  // namespace wavebound
