#pragma once

#include <optional>
#include <stop_token>
#include <vector>

#include "solver/guarantee/cell_groups.h"

namespace wavebound {

struct Event {
  Point place;
  double t = 0;
};

/// None if the formula is proved to be bounded, and continuous along the variables of this mask, on the cells
/// with their rims. Otherwise where it may not be.
std::optional<Event> findJump(const Formula& formula, unsigned variables, CellGroups& groups, Interval times,
                              const std::stop_token& stop);

/// The times in (0, end), in order, at which the formula may jump or kink everywhere at once. A front that
/// moves has no such time. Of very many, a few thousand are found.
std::vector<double> switchTimes(const Formula& formula, double end);

}  // namespace wavebound
