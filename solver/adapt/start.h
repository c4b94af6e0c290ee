#pragma once

#include "solver/problem/time_grid.h"
#include "solver/system/wave_system.h"

/// Indicators cannot ask for data that quadrature has never seen, so the first trial must see them.
namespace wavebound {

/// The mesh, refined where quadrature misses most, until that alone no longer exceeds the tolerance.
Cut meshThatSeesData(const RunMesh& mesh, double end, double tolerance, int mostUnknowns);

/// Whether what these steps miss of the source takes much of the tolerance.
bool stepsMissSource(const RunMesh& mesh, const TimeGrid& grid, double tolerance);

/// The fewest equal steps, doubling from `least`, that do not; `least` if `most` do.
int stepsThatSeeSource(const RunMesh& mesh, double end, double tolerance, int least, int most);

}  // namespace wavebound
