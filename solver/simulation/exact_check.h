#pragma once

#include "solver/system/setting.h"

namespace wavebound {

/// Where `exact` is too rough for the source that is derived from it piece by piece, if anywhere.
std::optional<std::string> checkExactIsSmooth(const Setting& setting, double end);

}  // namespace wavebound
