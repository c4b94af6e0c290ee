#pragma once

#include <QAbstractButton>

#include "solver/problem/problem.h"
#include "solver/simulation/history.h"

namespace wavebound {

/// A term's value, which the user can click to choose the term. It paints itself, so that a new value costs
/// no new layout.
class TermButton : public QAbstractButton {
  Q_OBJECT

 public:
  enum class Look {
    headline,  ///< the name and the remark on one line, then a large number, then the scale and the aside
    wide,      ///< the same, with a smaller number
    row,       ///< the name, the number and the remark on one line, over a bar
  };
  enum class Tone { plain, good, warning };
  struct Reading {
    double value = std::numeric_limits<double>::quiet_NaN();
    QString number;
    QString remark;
    QString scale;            ///< the value against the size of the wave
    QString aside;            ///< in a row it follows the name
    bool alarming = false;    ///< whether the scale is
    Tone tone = Tone::plain;  ///< of the remark
    double share = 0;         ///< the length of a row's bar, from 0 to 1
    QString ratio;            ///< to the pinned run; in a row it comes before the number
  };

  TermButton(Quantity quantity, Look look);

  Quantity quantity() const { return quantity_; }
  const Reading& reading() const { return reading_; }
  double value() const { return reading_.value; }
  const QString& remark() const { return reading_.remark; }
  /// Takes the name and the tooltip from that scheme's bound.
  void setScheme(Scheme scheme);
  void display(const Reading& reading);

  QSize sizeHint() const override;
  QSize minimumSizeHint() const override { return sizeHint(); }

 private:
  void paintEvent(QPaintEvent* event) override;
  void nextCheckState() override {}
  void paintCard(QPainter& painter, const QColor& colour) const;
  void paintRow(QPainter& painter, const QColor& colour) const;

  Quantity quantity_;
  Look look_;
  Reading reading_;
};

}  // namespace wavebound
