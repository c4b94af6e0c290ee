#pragma once

#include <optional>

#include "ui/run/run_record.h"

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

/// U, and u where it is known, at one point against time, read from the frames of a run.
struct Probe {
  Point at;
  std::vector<Point> solution;
  std::vector<Point> exact;

  /// Reads the frames that have come since the last call.
  void catchUp(const RunRecord& record);
};

}  // namespace wavebound
