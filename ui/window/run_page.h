#pragma once

#include <QWidget>
#include <optional>

#include "solver/simulation/history.h"

class QLabel;
class QMenu;
class QSplitter;

namespace wavebound {

class BoundPanel;
class ModeStrip;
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
  /// The bound panel, over the request for an accuracy.
  QWidget* rightColumn() const { return rightColumn_; }
  ModeStrip* modes() const { return modes_; }
  SliderBar* sliders() const { return sliders_; }
  /// Between the views and the plot.
  QSplitter* splitter() const { return splitter_; }

  /// A menu with an action and a key for each term.
  QMenu* makeTermMenu();
  /// Keeps the banner of the last fault out of sight while its remedy is being typed.
  void setTyping(bool typing);
  /// Puts the plot beside the views, which then have the whole height, under the problem's name and settings.
  void present(bool on);
  /// Writes the field, the term, the map and the plot on show.
  void describe(Lesson& lesson) const;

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
  ModeStrip* modes_;
  QWidget* rightColumn_ = new QWidget;
  SliderBar* sliders_;
  QSplitter* splitter_;
  QLabel* fault_;
  QLabel* subject_;
  QByteArray splitBefore_;  ///< as it was before the presentation
  std::optional<Quantity> chosen_;
};

}  // namespace wavebound
