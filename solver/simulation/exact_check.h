#pragma once

#include "solver/system/setting.h"

namespace wavebound {

/// Throws InputError unless `exact` vanishes on the boundary up to the end time. Returns a warning if it does
/// so only on a curve that the mesh's straight edges stand for.
std::optional<std::string> checkExactOnBoundary(const Domain& domain, const Setting& setting, double end);

/// Where `exact` is too rough for the source that is derived from it piece by piece, if anywhere.
std::optional<std::string> checkExactIsSmooth(const Setting& setting, double end);

}  // namespace wavebound
