#pragma once

#include "solver/geometry/loops.h"

namespace wavebound::importing {

/// Cuts two lines back to their crossing where both end soon after it, as at a hastily drawn corner. `closed`
/// are the loops that the segments form already. Empty if there is nothing to cut.
std::vector<Segment> withoutOvershoots(std::vector<Segment> segments, const std::vector<Loop>& closed);

}  // namespace wavebound::importing
