#pragma once

#include <QFont>

#include "ui/views/scene_renderer.h"

class QPainter;

namespace wavebound {

/// Where the parts of a view lie on a page.
struct FieldLayout {
  QRectF caption;
  QRectF area;
  QRectF bar;
  Point centre;              ///< the problem's point in the middle of the area
  double pixelsPerUnit = 1;  ///< of the problem's length
  double domainSide = 1;

  QPointF positionOf(Point point) const;
  Point pointAt(QPointF position) const;
  bool operator==(const FieldLayout&) const = default;
};

/// Paints a FieldPicture: VTK's rendering, and over it the mesh, the marks, the colour bar and the caption.
/// It keeps what has not changed since the last call.
class FieldPainter {
 public:
  explicit FieldPainter(std::shared_ptr<SceneRenderer> renderer) : renderer_(std::move(renderer)) {}

  /// The picture must have a frame.
  FieldLayout layOut(const FieldPicture& picture, const Camera& camera, QSizeF page, const QFont& font) const;
  /// `fine` smooths a surface's edges, at four times the cost.
  void paint(QPainter& painter, QSizeF page, const FieldPicture& picture, const Camera& camera, bool fine);

 private:
  struct Overlay {
    std::shared_ptr<const Mesh> mesh;
    FieldLayout layout;
    QSize pixels;
    QColor meshColour;  ///< invalid: no mesh lines
    bool dark = false;
    std::size_t corners = 0;
    std::shared_ptr<const MediumContour> medium;
    std::shared_ptr<const Outlines> outlines;
    bool operator==(const Overlay&) const = default;
  };
  void paintOverlay(const FieldPicture& picture, double unit);

  std::shared_ptr<SceneRenderer> renderer_;
  Scene scene_;
  QImage sceneImage_;
  Overlay overlay_;
  QImage overlayImage_;
};

/// A picture as a figure of any size, with its name in the caption.
QImage fieldImage(const std::shared_ptr<SceneRenderer>& renderer, FieldPicture picture, const Camera& camera,
                  QSize size);

}  // namespace wavebound
