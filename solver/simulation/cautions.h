#pragma once

#include <string>
#include <vector>

#include "solver/problem/time_grid.h"
#include "solver/system/setting.h"

namespace wavebound {

struct Cautions {
  std::vector<std::string> warnings;
  bool idleDatum = false;  ///< quadrature misses such a datum, and advice to refine would be wrong
};

/// Warnings of what is allowed but hardly meant: a datum that acts nowhere, steps that cannot follow the
/// source, and a C_el that does not suit a.
Cautions findCautions(const Problem& problem, const Setting& setting, const TimeGrid& grid);

}  // namespace wavebound
