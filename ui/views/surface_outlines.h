#pragma once

#include "solver/simulation/frame.h"
#include "ui/run/outlines.h"
#include "ui/views/mesh_edges.h"

namespace wavebound {

/// The display point that lies `along` subdivisions from the start of a cell's side.
int pointOnSide(const DisplayMesh& display, MeshEdges::Edge edge, int along);

/// The walls and the media's outlines as strokes that ride on a raised surface, in the patterns of the flat
/// view.
class SurfaceOutlines {
 public:
  SurfaceOutlines() = default;
  /// `bars` asks for those of the driven walls, which have a colour of their own, instead of all else.
  SurfaceOutlines(const DisplayMesh& display, const MeshEdges& edges, const Outlines& outlines, bool bars);

  std::size_t endCount() const { return ends_.size(); }
  /// Writes x, y and z of both ends of each stroke, from those of the display's points.
  void place(const float* surface, float* ends) const;

 private:
  struct End {
    int from = 0;  ///< it lies at `share` of the way between two display points
    int to = 0;
    float share = 0;
    float lift = 0;
  };
  void addStrokes(LineKind kind, int from, int to, const Segment& scaled);

  std::vector<End> ends_;
};

}  // namespace wavebound
