#pragma once

#include <vector>

#include "solver/formula/formula.h"

namespace wavebound {

/// The times in (0, end), in order, at which the formula may jump or kink everywhere at once. A front that
/// moves has no such time. Of very many, the first few thousand are found.
std::vector<double> switchTimes(const Formula& formula, double end);

}  // namespace wavebound
