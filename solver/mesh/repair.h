#pragma once

#include <array>
#include <string>
#include <vector>

#include "solver/mesh/labels.h"
#include "solver/mesh/mesh.h"

namespace wavebound {

/// Nodes and cells as a file lists them. Cells hold positions in `nodes`, from 0; nothing is trusted.
struct RawMesh {
  std::vector<std::array<double, 3>> nodes;
  std::vector<std::array<int, 3>> triangles;
  std::vector<std::array<int, 4>> quadrilaterals;
  MeshLabels labels;  ///< its cells are counted through the triangles, then on through the quadrilaterals
};

struct RepairedMesh {
  Mesh mesh;
  std::vector<std::string> notes;  ///< what was dropped or changed; a sentence each
  MeshLabels
      labels;  ///< sorted, and none empty; edges run as their cell's side does, and inner ones are gone
  std::vector<int> vertexOfNode;  ///< −1 for a node that was left out
};

/// Mends what has one meaning: orientation, repeated cells, unused and coincident nodes, mixed or non-convex
/// cells, a constant third coordinate. A valid mesh comes back as it is, in the same order. Throws
/// InputError, with an empty place, for the rest: a missing node, a surface in 3D, flat or overlapping cells,
/// hanging nodes.
RepairedMesh repairMesh(const RawMesh& raw);

}  // namespace wavebound
