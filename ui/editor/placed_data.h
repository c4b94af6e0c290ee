#pragma once

#include "solver/problem/problem.h"

namespace wavebound {

/// Formulas for a pulse in u₀ and for an oscillating source in f, sized to suit the domain.
std::string pulseFormula(const Problem& problem, Point centre);
std::string sourceFormula(const Problem& problem, Point centre);

}  // namespace wavebound
