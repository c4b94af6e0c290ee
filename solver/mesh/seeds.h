#pragma once

#include <array>
#include <vector>

#include "solver/geometry/loops.h"
#include "solver/geometry/region.h"

namespace wavebound {

/// Rows of evenly spaced points. Every other row is shifted by half a step if `staggered`.
struct Lattice {
  double step = 0;
  double rowStep = 0;
  bool staggered = false;

  /// In both lattices the empty circles are just under `size` across, so that a point inserted near the
  /// boundary makes no edge longer than that, and refinement does not spread inwards.
  static Lattice equilateral(double size) { return {0.86 * size, 0.86 * size * std::sqrt(0.75), true}; }
  static Lattice square(double size) { return {0.7 * size, 0.7 * size, false}; }
};

struct Seed {
  Point point;
  /// For a point within an edge of the region or an interface, the seeds at the ends of that edge.
  std::array<int, 2> edge{-1, -1};
  bool onBoundary = false;  ///< or on an interface
};

/// The points that a triangulation starts from.
struct Seeds {
  std::vector<Seed> points;
  std::vector<std::array<int, 2>> boundary;    ///< pairs of seeds, with the region on the left
  std::vector<std::array<int, 2>> interfaces;  ///< likewise, with the region on both sides
};

/// The region's edges and the interfaces of a Partition cut evenly, and the lattice's points that lie
/// inside it, well clear of them.
Seeds sowSeeds(const Region& region, const Lattice& lattice, const std::stop_token& stop,
               const std::vector<Segment>& interfaces = {});

}  // namespace wavebound
