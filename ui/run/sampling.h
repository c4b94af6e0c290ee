#pragma once

#include <optional>

#include "solver/simulation/frame.h"

namespace wavebound {

/// A point's place in a display mesh.
struct MeshPlace {
  int cell = 0;
  std::array<int, 3> points{};
  std::array<double, 3> weights{};

  double valueOf(const std::vector<double>& field) const;
};

/// Empty outside the domain.
std::optional<MeshPlace> locate(const DisplayMesh& display, Point point);
/// Empty outside that cell.
std::optional<MeshPlace> locateInCell(const DisplayMesh& display, int cell, Point point);

}  // namespace wavebound
