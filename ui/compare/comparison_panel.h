#pragma once

#include <QWidget>

#include "ui/compare/measures.h"
#include "ui/plot/figures.h"

namespace wavebound {

/// What the page of comparisons needs of whichever is on show.
class ComparisonPanel : public QWidget {
  Q_OBJECT

 public:
  virtual Measure measure() const = 0;
  virtual void showMeasure(const Measure& measure) = 0;

  /// The plot alone, and with whatever else is on show. Both name the settings under `title`.
  virtual FigurePainter plot(const QString& title) const = 0;
  virtual FigurePainter figure(const QString& title) const { return plot(title); }
  virtual std::string csv() const = 0;
  virtual std::string latex() const = 0;

 signals:
  /// The user wants to go on from this run.
  void runChosen(const wavebound::Problem& problem);
};

}  // namespace wavebound
