#pragma once

#include <QTimer>
#include <QWidget>

#include "ui/run/error_frames.h"
#include "ui/views/listener_marks.h"

class QActionGroup;
class QMenu;

namespace wavebound {

class FieldPane;
class FieldView;
class Listening;
class RunController;

/// The field and the indicator side by side, with one camera, one hover point and one tool.
class ViewPair : public QWidget {
  Q_OBJECT

 public:
  /// Throws std::runtime_error if there is no usable OpenGL.
  ViewPair(const RunController* run, Listening* listening);

  FieldView* fieldView() const;
  FieldView* indicatorView() const;

  /// Those chosen for the field and for the indicator.
  std::pair<Layer, Layer> layers() const;
  /// Switches the map to a term, if it has one.
  void showIndicator(Quantity quantity);
  /// For another problem: shows these layers as soon as a run has them.
  void openOn(Layer field, Layer indicator);
  /// Brings a picture of the error up to the time shown, at the price of waiting for it.
  void catchUp();

  /// Shows another widget in the place of the indicator, or with null brings that back.
  void showInstead(QWidget* guest);
  bool showsSurface() const;

  void addViewActions(QMenu* menu) const;
  QList<QAction*> toolActions() const;

 signals:
  void indicatorChosen(wavebound::Quantity quantity);
  void stroked(const wavebound::BrushStroke& stroke);
  void message(const QString& text);

 private:
  void makeActions();
  void link(FieldPane* pane, FieldPane* other);
  void applyTool();
  void placeMark(const Listener& listener);
  void listMarks();
  void beginRun();
  void refresh();
  /// Whether the error has to come from the enclosure.
  bool needsCompanion() const;
  void requestError(ErrorFrames::Wait wait);

  const RunController* run_;
  Listening* listening_;
  FieldPane* field_ = nullptr;
  FieldPane* indicator_ = nullptr;
  QActionGroup* tools_;
  QAction* surface_ = nullptr;
  QAction* fit_ = nullptr;
  QAction* both_ = nullptr;
  QAction* axes_ = nullptr;
  QAction* corners_ = nullptr;
  QAction* putAway_ = nullptr;
  std::vector<ListenerMark> marks_;
  QWidget* guest_ = nullptr;
  ErrorFrames errors_;
  Box domain_;
  QTimer veilDelay_;  ///< a quick restart should not flash
  bool veilDue_ = false;
};

}  // namespace wavebound
