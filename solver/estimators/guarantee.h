#pragma once

#include "solver/mesh/statistics.h"
#include "solver/scheme/setting.h"

namespace wavebound {

/// Why the bounds of this problem are only estimates, a sentence each. With none, they are guaranteed.
std::vector<std::string> reasonsAgainstGuarantee(const Problem& problem, const Setting& setting,
                                                 const MeshStatistics& statistics);

}  // namespace wavebound
