#pragma once

#include "ui/run/run_record.h"

namespace wavebound {

/// U of one run less U of another, on the first one's mesh. It remembers where each point lies in the other
/// mesh.
class Difference {
 public:
  /// A frame with that as its solution, and 0 outside the other's domain. Null if the runs have no frames
  /// within a step of each other. The later of the two is moved back along its ∂U, so that the times agree.
  std::shared_ptr<const Frame> at(const RunRecord& one, const RunRecord& other, double time);

 private:
  /// A cell, and the coordinates of a point in its lattice.
  struct Place {
    int cell = -1;
    Point inLattice;
  };

  void locatePoints(const Frame& frame, const Frame& other);

  std::shared_ptr<const DisplayMesh> points_;
  std::shared_ptr<const DisplayMesh> cells_;
  std::vector<Place> places_;
};

}  // namespace wavebound
