#pragma once

#include <cstdint>

#include "solver/scheme/integrator.h"

namespace wavebound {

/// A hash of all that decides U⁰ and the equation that is solved.
std::uint64_t identityOfStart(const Problem& problem, const Setting& setting);

/// The identity of a step, from that of what came before it.
std::uint64_t identityAfter(std::uint64_t before, const Step& step);

}  // namespace wavebound
