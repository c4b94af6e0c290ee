#pragma once

#include <vector>

#include "solver/mesh/mesh.h"

namespace wavebound {

struct MeshStatistics {
  int cells = 0;
  int vertices = 0;
  int edges = 0;
  int boundaryEdges = 0;
  int boundaryVertices = 0;
  int pieces = 0;
  int holes = 0;
  double area = 0;
  double largestDiameter = 0;
  double leastAngleDegrees = 0;
  /// Boundary vertices where the interior angle passes 180° by more than the rounding of the coordinates.
  std::vector<Point> reentrantCorners;

  bool convex() const { return pieces == 1 && holes == 0 && reentrantCorners.empty(); }
};

MeshStatistics measure(const Mesh& mesh);

}  // namespace wavebound
