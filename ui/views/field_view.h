#pragma once

#include <QTimer>
#include <QWidget>

#include "ui/views/field_painter.h"

namespace wavebound {

/// Shows a FieldPicture. Dragging pans a flat view and turns a surface, and the wheel zooms.
class FieldView : public QWidget {
  Q_OBJECT

 public:
  /// What the left button does. The other buttons always pan.
  enum class Tool { pan, probe, refine, coarsen };

  explicit FieldView(std::shared_ptr<SceneRenderer> renderer, QWidget* parent = nullptr);

  void setPicture(FieldPicture picture);
  const FieldPicture& picture() const { return picture_; }
  void setCamera(const Camera& camera);
  const Camera& camera() const { return camera_; }
  void setTool(Tool tool);
  /// Reads out the values at a point, such as the one under the mouse in another view.
  void setHover(std::optional<Point> point);
  /// Dims the picture under a word on what the solver is doing; empty to lift it.
  void setVeil(const QString& text);

  /// Where a point lies in a flat view. The picture must have a frame.
  QPointF positionOf(Point point) const { return fieldLayout().positionOf(point); }
  QString hoverText() const;
  /// The view as a figure, with text and lines in proportion to the size.
  QImage image(QSize size) const { return fieldImage(renderer_, picture_, camera_, size); }

 signals:
  void cameraMoved(const wavebound::Camera& camera);
  void hovered(std::optional<wavebound::Point> point);
  /// A mark was clicked or dragged, or a new one, which has no name, was drawn.
  void markPlaced(const wavebound::Listener& listener);
  void markOpened(const wavebound::Listener& listener);
  void stroked(const wavebound::BrushStroke& stroke);

 private:
  void paintEvent(QPaintEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseReleaseEvent(QMouseEvent* event) override;
  void mouseDoubleClickEvent(QMouseEvent* event) override;
  void wheelEvent(QWheelEvent* event) override;
  void leaveEvent(QEvent* event) override;

  FieldLayout fieldLayout() const { return painter_.layOut(picture_, camera_, size(), font()); }
  bool flat() const { return picture_.frame && picture_.surfacePeak == 0; }
  bool brushing() const { return flat() && (tool_ == Tool::refine || tool_ == Tool::coarsen); }
  void drag(QPointF by, Qt::MouseButtons buttons);
  std::optional<MarkDrag> markAt(QPointF position) const;
  void moveCamera(Camera camera);
  void paintBrush(QPainter& painter) const;
  void paintHover(QPainter& painter) const;

  std::shared_ptr<SceneRenderer> renderer_;
  FieldPainter painter_;
  FieldPicture picture_;
  Camera camera_;
  Tool tool_ = Tool::pan;
  std::optional<Point> hover_;
  QString veil_;
  QPointF mouse_;
  double brushPixels_ = 30;
  std::vector<Point> path_;
  std::optional<MarkDrag> held_;
  QTimer moving_;  ///< runs while the picture keeps changing
};

}  // namespace wavebound
