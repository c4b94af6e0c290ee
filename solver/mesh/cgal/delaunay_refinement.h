#pragma once

#include <optional>
#include <stop_token>

#include "solver/mesh/mesh.h"
#include "solver/mesh/seeds.h"

namespace wavebound {

/// Triangles through the seeds, with no edge longer than `size` and no angle under 25°, except in sharper
/// corners and in walls over a hundred times thinner than `size`. Nothing, if that takes more than
/// `mostCells`. Throws Cancelled.
std::optional<Mesh> triangulate(const Seeds& seeds, double size, double mostCells,
                                const std::stop_token& stop);

}  // namespace wavebound
