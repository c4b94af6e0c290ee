#pragma once

#include <QImage>
#include <memory>

class vtkRenderer;

namespace wavebound {

/// A VTK render window in an offscreen OpenGL context of Qt's. Its pictures go into plain widgets: a
/// QOpenGLWidget would make Qt compose the whole window through OpenGL on every frame, which is slow in
/// software, and an export would need a second path.
class VtkCanvas {
 public:
  /// Throws std::runtime_error if there is no usable OpenGL.
  VtkCanvas();
  ~VtkCanvas();
  VtkCanvas(const VtkCanvas&) = delete;
  VtkCanvas& operator=(const VtkCanvas&) = delete;

  /// Whether this VTK draws on Linux only through X11, which a Wayland desktop offers as XWayland.
  static bool needsGlx();

  vtkRenderer* renderer() const;
  /// Call it before anything that makes VTK free graphics resources.
  void makeCurrent();
  QImage render(QSize pixels);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace wavebound
