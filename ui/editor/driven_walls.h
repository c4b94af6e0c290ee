#pragma once

#include "solver/problem/problem.h"

namespace wavebound {

/// Appends a wall that shakes if it is fixed, and lets a wave in if it is open. Its value starts smoothly,
/// and falls to zero at each end where the next wall would not move with it.
void driveWall(Problem& problem, Wall wall);

/// Fits the ends of such values again, after an edit of the shapes or of the walls.
void refitDrivenWalls(Problem& problem, const Problem& before);

}  // namespace wavebound
