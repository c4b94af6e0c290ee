#pragma once

#include <QWidget>
#include <optional>

#include "ui/editor/handles.h"
#include "ui/editor/wall_edits.h"

namespace wavebound {

class DomainPreview;
class Drawing;

enum class Tool {
  select,
  rectangle,
  circle,
  ellipse,
  polygon,
  freehand,
  fixed,
  free,
  open,
  shake,
  inlet,
  pulse,
  source,
  plane
};

/// Turns the mouse and the keys into edits of a Drawing, and shows it.
class Canvas : public QWidget {
  Q_OBJECT

 public:
  Canvas(Drawing* drawing, const DomainPreview* preview);

  Tool tool() const { return tool_; }
  void setTool(Tool tool);
  /// For the shapes drawn from now on. Without one, they are media.
  void setOperation(std::optional<Operation> operation);
  void setSnapping(bool snapping) { snapping_ = snapping; }
  /// Unset, the spacing follows the zoom.
  void setGridSpacing(std::optional<double> spacing);

  const Viewport& viewport() const { return viewport_; }
  void fit();
  /// Adds the polygon that is being drawn, if it has three vertices.
  void finishPolygon();

 signals:
  /// Escape was pressed with nothing to cancel.
  void selectToolWanted();
  void shapeDrawn();

 private:
  enum class Gesture { none, pan, move, handle, span, trace, aim };

  bool event(QEvent* event) override;
  void paintEvent(QPaintEvent* event) override;
  void resizeEvent(QResizeEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseReleaseEvent(QMouseEvent* event) override;
  void mouseDoubleClickEvent(QMouseEvent* event) override;
  void wheelEvent(QWheelEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;

  void followProblem(bool replaced);
  void redrawDomain();
  void zoom(double factor, QPointF pixel);
  double gridSpacing() const;
  /// To other shapes' corners and sides or to the grid, or just to a short decimal.
  Point snapped(Point point) const;
  Point pointer() const { return snapped(viewport_.toPoint(*hover_)); }
  std::optional<Handle> handleAt(QPointF pixel) const;
  int shapeUnder(QPointF pixel) const;
  std::optional<Shape> draft() const;
  std::optional<Shape> shapeBeingSized() const;
  bool setsWalls() const { return tool_ >= Tool::fixed && tool_ <= Tool::inlet; }
  std::optional<WallTarget> wallUnderPointer() const;
  /// Where the plane wave would start, and its heading.
  std::pair<Point, Point> crest() const;
  void paintPointer(QPainter& painter) const;
  void showCursor();

  void takeHold(QPointF pixel);
  void dragSelection();
  void showEdit(const Shape& shape, const QString& name);
  void placeWall(Wall wall);
  void addVertex();
  void insertVertexAt(QPointF pixel);
  void finishDraft();
  void cancel();

  Drawing* drawing_;
  const DomainPreview* preview_;
  Viewport viewport_;
  bool fitted_ = true;  ///< until the user pans or zooms
  QPixmap domainPicture_;

  Tool tool_ = Tool::select;
  Operation operation_ = Operation::add;
  bool drawsMedia_ = false;
  bool snapping_ = true;
  std::optional<double> gridSpacing_;

  std::optional<QPointF> hover_;
  bool snapSuspended_ = false;
  bool shifted_ = false;
  Gesture gesture_ = Gesture::none;
  QPointF pressed_;
  bool travelled_ = false;     ///< far enough since the press to be a drag
  bool editing_ = false;       ///< the document's change is the gesture's own
  std::vector<Point> points_;  ///< of the shape being drawn
  Shape grabbed_;              ///< the selected shape as it was at the press
  Point grabbedAt_;
  Handle handle_;
};

}  // namespace wavebound
