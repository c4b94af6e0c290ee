#pragma once

#include <span>

#include "solver/guarantee/peak.h"
#include "solver/mesh/mesh.h"

namespace wavebound {

/// A straight piece of a wall, with the domain on its left. It may be a single point.
struct WallPiece {
  Point from;
  Point to;
  Point normal;  ///< outwards, of length 1
};

/// The function flux·n + rest on a wall.
struct WallCondition {
  Formula fluxX;
  Formula fluxY;
  Formula rest;
};

/// Where the function is largest, by samples and then by a short search that intervals steer towards what
/// lies between them. The search ignores heights below `small`. Pieces that follow each other should be
/// neighbours.
Peak largestOnWall(const WallCondition& condition, std::span<const WallPiece> pieces, double end,
                   double small);

/// The largest absolute value of a formula that samples and a short search find in the mesh, until `end`.
double largestInside(const Formula& formula, const Mesh& mesh, double end);

}  // namespace wavebound
