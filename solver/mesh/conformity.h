#pragma once

#include <optional>

#include "solver/mesh/mesh.h"

namespace wavebound {

/// Throws InputError, with an empty place, if counter-clockwise cells overlap or a node hangs on a side.
/// Only the boundary is searched: the number of cells over a point is the boundary's winding number there.
/// Returns a place where cells face each other across a sliver, as when two surfaces were meshed apart.
std::optional<Point> requireConforming(const Mesh& mesh);

inline constexpr const char* adviceOnJoining =
    "If surfaces are meant to meet, let them share their curves before meshing (in Gmsh: BooleanFragments).";

}  // namespace wavebound
