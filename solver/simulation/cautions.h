#pragma once

#include <string>
#include <vector>

#include "solver/bounds/quantity.h"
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

/// A warning if the error against `exact`, which is a quadrature, has left the band of this row.
std::optional<std::string> cautionOfErrorOutsideBand(const HistoryRow& row);

}  // namespace wavebound
