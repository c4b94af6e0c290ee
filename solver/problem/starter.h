#pragma once

#include "solver/problem/problem.h"

namespace wavebound {

/// A problem that shows a wave on any domain: a pulse where there is most room, and time for it to spread.
Problem starterProblem(Domain domain);

}  // namespace wavebound
