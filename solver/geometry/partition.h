#pragma once

#include <stop_token>
#include <vector>

#include "solver/geometry/loops.h"
#include "solver/geometry/region.h"

namespace wavebound {

/// A region with lines across it. Lines meet each other and the boundary only at vertices that they share.
struct Partition {
  Region region;
  std::vector<Segment> interfaces;
};

/// The region, cut along what shows of the outlines of patches that are laid on it in order. Throws
/// Cancelled.
Partition partition(const Region& region, const std::vector<Region>& patches,
                    const std::stop_token& stop = {});

}  // namespace wavebound
