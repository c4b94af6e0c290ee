#pragma once

#include "solver/system/setting.h"

namespace wavebound {

/// Throws InputError unless `exact` meets each wall's condition up to the end time. Returns a warning if it
/// does so only on, or close to, a curve that the mesh's straight edges stand for.
std::optional<std::string> checkExactOnWalls(const Domain& domain, const Setting& setting, double end);

/// A warning if u₀ is far from zero on a fixed wall.
std::optional<std::string> checkStartOnWalls(const Setting& setting);

}  // namespace wavebound
