#pragma once

#include "solver/formula/formula.h"

namespace wavebound {

/// The same function, with r², r⁴ and so on, cos kr, J₀(kr), sin(kr)/r and J₁(kr)/r written in the square of
/// the distance r. They are smooth where r has its kink, and this lets derivatives and intervals see it.
Formula inSquaredDistances(const Formula& formula);

}  // namespace wavebound
