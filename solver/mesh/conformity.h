#pragma once

#include "solver/mesh/mesh.h"

namespace wavebound {

/// Throws InputError, with an empty place, if counter-clockwise cells overlap or a node hangs on a side.
/// Only the boundary is searched: the number of cells over a point is the boundary's winding number there.
void requireConforming(const Mesh& mesh);

}  // namespace wavebound
