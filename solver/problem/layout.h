#pragma once

#include <stop_token>
#include <vector>

#include "solver/problem/problem.h"

namespace wavebound {

/// Which wall and which medium each part of a mesh has.
struct Layout {
  /// For each side, numbered like Mesh::corners; it means nothing between two cells. Empty if all are fixed.
  std::vector<WallKind> walls;
  /// For each cell, 0 for `data` and 1 + i for media[i]. Empty if there are no media.
  std::vector<int> media;

  /// For each side, the entry of `walls` that decides it, or −1; and for each entry, whether it has a value.
  /// Both are empty if no wall is driven.
  std::vector<int> entries;
  std::vector<bool> hasValue;

  bool driven() const { return !entries.empty(); }
  /// The entry whose value drives a side, or −1.
  int drive(int side) const {
    return driven() && entries[side] >= 0 && hasValue[entries[side]] ? entries[side] : -1;
  }
  WallKind wall(int side) const { return walls.empty() ? WallKind::fixed : walls[side]; }
  int medium(int cell) const { return media.empty() ? 0 : media[cell]; }
};

/// The walls and media of the problem's base mesh, however its cells and corners are numbered. Throws
/// InputError for an entry that picks nothing and for an unknown label, or Cancelled.
Layout layOut(const Problem& problem, const Mesh& base, const std::stop_token& stop = {});

}  // namespace wavebound
