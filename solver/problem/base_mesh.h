#pragma once

#include <stop_token>

#include "solver/problem/problem.h"

namespace wavebound {

/// The mesh that bisection starts from, with neighbouring cells and vertices close in memory. Throws
/// InputError, before taking the memory if the mesh would pass the limit on cells or unknowns, or Cancelled.
Mesh makeBaseMesh(const Domain& domain, const MeshSettings& settings, const std::stop_token& stop = {});

/// The same, but a mesh that is made from shapes follows the outlines of the media, and has a vertex wherever
/// the kind of wall changes.
Mesh makeBaseMesh(const Problem& problem, const std::stop_token& stop = {});

/// The longest chord of the polygons that stand for circles and ellipses in that mesh.
double chordOfCurves(const Problem& problem, const std::stop_token& stop = {});

/// The mesh size that suits these shapes when none is given.
double defaultMeshSize(const std::vector<Shape>& shapes);

}  // namespace wavebound
