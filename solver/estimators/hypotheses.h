#pragma once

#include "solver/estimators/hypothesis.h"
#include "solver/mesh/statistics.h"
#include "solver/system/setting.h"

namespace wavebound {

/// A sentence for each way in which the problem fails one of the hypotheses. This is the one place that
/// checks them.
std::vector<std::string> findBrokenHypotheses(std::vector<Hypothesis> hypotheses, const Problem& problem,
                                              const Setting& setting, const MeshStatistics& statistics);

}  // namespace wavebound
