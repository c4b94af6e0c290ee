#pragma once

#include "solver/problem/time_grid.h"
#include "solver/system/wave_system.h"

/// Indicators cannot ask for data that quadrature has never seen, so the first trial must see them.
namespace wavebound {

/// The mesh, refined around each spike of the data until that is resolved.
SystemPtr meshThatSeesData(SystemPtr system, SystemStore& systems, double end, int mostUnknowns);

/// The fewest equal steps, doubling from `least`, that resolve the source; `least` if `most` do not.
int stepsThatSeeSource(const Setting& setting, double end, int least, int most);

}  // namespace wavebound
