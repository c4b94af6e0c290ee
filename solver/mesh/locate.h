#pragma once

#include <optional>

#include "solver/mesh/mesh.h"

namespace wavebound {

/// A cell that contains the point. It looks at every cell, so it is for a few points only.
inline std::optional<int> cellAt(const Mesh& mesh, Point point) {
  const int corners = mesh.cornersPerCell();
  for (int cell = 0; cell < mesh.cellCount(); ++cell) {
    int side = 0;
    while (side < corners &&
           cross(mesh.corner(cell, side) - point, mesh.corner(cell, (side + 1) % corners) - point) >= 0) {
      ++side;
    }
    if (side == corners) return cell;
  }
  return std::nullopt;
}

}  // namespace wavebound
