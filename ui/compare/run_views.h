#pragma once

#include <QWidget>

#include "ui/compare/difference.h"
#include "ui/run/run_set.h"
#include "ui/views/field_picture.h"

class QLabel;
class QPainter;

namespace wavebound {

class FieldView;
class SceneRenderer;

/// A view of each run in a row, with one time, one camera and one colour scale. Two runs can have their
/// difference beside them.
class RunViews : public QWidget {
  Q_OBJECT

 public:
  struct Request {
    Layer layer = FieldKind::solution;
    double time = 0;
    bool meshLines = false;
    std::optional<std::array<std::size_t, 2>>
        difference;  ///< the first less the second; hides the other runs
  };

  RunViews();

  void display(const std::vector<SetRun>& runs, const QStringList& names, const Request& request);
  /// Draws the views as they are, in a row or in two, for a figure.
  void paintFigure(QPainter& painter, const QRectF& place) const;

 signals:
  void removalRequested(std::size_t run);
  void formsRequested(std::size_t run);

 private:
  struct Pane {
    QWidget* frame = nullptr;
    QLabel* chip = nullptr;
    QLabel* name = nullptr;
    QWidget* buttons = nullptr;
    FieldView* view = nullptr;
    std::shared_ptr<SceneRenderer> renderer;  ///< its own, since one remembers a single mesh
    std::optional<std::size_t> run;           ///< none for the difference
  };

  void addPane();
  void fill(std::size_t position, std::optional<std::size_t> run, const QString& name, FieldPicture picture);
  FieldPicture differenceOf(const RunRecord& one, const RunRecord& other, const Request& request);

  std::vector<Pane> panes_;
  std::size_t shown_ = 0;
  Difference difference_;
};

}  // namespace wavebound
