#pragma once

#include <stop_token>

#include "ui/run/snapshot.h"

namespace wavebound {

/// How large the fields and the maps of the space terms will grow, from a quick run with long steps of a
/// scheme that does not damp. With it, a colour range need not grow along with a driven wave.
Extents scoutExtents(Problem problem, double endTime, const std::stop_token& stop);

}  // namespace wavebound
