#pragma once

#include <QImage>

#include "ui/views/field_picture.h"
#include "ui/views/mesh_edges.h"

namespace wavebound {

/// Everything that decides the pixels which VTK draws.
struct Scene {
  std::shared_ptr<const Frame> frame;
  Layer layer;
  ColourScale colours;
  double surfacePeak = 0;
  bool surfaceLines = false;
  Camera camera;
  double viewHeight = 1;  ///< in the camera's units
  QSize pixels;
  bool dark = false;
  std::shared_ptr<const Outlines> outlines;
  bool operator==(const Scene&) const = default;
};

/// Draws fields and indicators with VTK. Views share one, so that shaders are compiled once.
class SceneRenderer {
 public:
  /// Throws std::runtime_error if there is no usable OpenGL.
  SceneRenderer();
  ~SceneRenderer();

  QImage render(const Scene& scene);
  /// Valid until the next call for another mesh.
  const MeshEdges& edgesOf(const std::shared_ptr<const Mesh>& mesh);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace wavebound
