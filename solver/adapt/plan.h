#pragma once

#include "solver/mesh/cut.h"
#include "solver/problem/time_grid.h"
#include "solver/system/setting.h"

namespace wavebound {

/// Adaptivity sees the time interval as this many equal slots. The mesh and the step change only between
/// them.
constexpr int slotCount = 16;

template <class T>
using PerSlot = std::array<T, slotCount>;

/// The slot that holds the middle of the step.
inline int slotOf(const TimeSpan& span, double end) {
  return std::min(slotCount - 1, static_cast<int>((span.t - span.k / 2) / end * slotCount));
}

/// The meshes and steps of one pass over the time interval.
struct Plan {
  std::vector<Cut> meshes;  ///< for as many equal windows of time; a divisor of slotCount
  TimeGrid grid;
  bool trial = false;  ///< it is run only to learn from

  int windowOf(int slot) const { return slot * static_cast<int>(meshes.size()) / slotCount; }
};

}  // namespace wavebound
