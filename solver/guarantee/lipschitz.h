#pragma once

#include <optional>
#include <stop_token>

#include "solver/formula/formula.h"
#include "solver/mesh/mesh.h"

namespace wavebound {

/// A jump or a cusp of the coefficient in the mesh's domain, if it has one.
std::optional<Point> findUnboundedSlope(const Formula& a, const Mesh& mesh, const std::stop_token& stop);

}  // namespace wavebound
