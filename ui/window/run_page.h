#pragma once

#include <QWidget>
#include <optional>

#include "solver/simulation/history.h"

class QLabel;
class QMenu;
class QSplitter;

namespace wavebound {

class BoundPanel;
class PlotPanel;
class RunController;
class Session;
class SliderBar;
class Timeline;
class ViewPair;
struct Lesson;

/// Everything that shows a run: the two views, the plot, the timeline and the bound panel.
class RunPage : public QWidget {
  Q_OBJECT

 public:
  explicit RunPage(Session* session);

  ViewPair* views() const { return views_; }
  PlotPanel* plot() const { return plot_; }
  Timeline* timeline() const { return timeline_; }
  BoundPanel* bounds() const { return bounds_; }
  SliderBar* sliders() const { return sliders_; }
  /// Between the views and the plot.
  QSplitter* splitter() const { return splitter_; }

  /// A menu with an action and a key for each term.
  QMenu* makeTermMenu();
  /// Keeps the banner of the last fault out of sight while its remedy is being typed.
  void setTyping(bool typing);

 private:
  /// Shows the field, the term and the plot that the lesson names, or the usual ones.
  void openOn(const Lesson& lesson);
  /// Highlights the term's curve, switches the map to it, and explains it.
  void choose(std::optional<Quantity> quantity);
  void toggle(Quantity quantity) { choose(chosen_ == quantity ? std::nullopt : std::optional(quantity)); }

  const RunController* run_;
  ViewPair* views_;
  PlotPanel* plot_;
  Timeline* timeline_;
  BoundPanel* bounds_;
  SliderBar* sliders_;
  QSplitter* splitter_;
  QLabel* fault_;
  std::optional<Quantity> chosen_;
};

}  // namespace wavebound
