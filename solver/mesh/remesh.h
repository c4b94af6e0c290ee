#pragma once

#include <array>

#include "solver/mesh/mesh.h"

namespace wavebound {

/// Vertices row by row, and cells rectangle by rectangle, each cut from lower left to upper right.
Mesh makeGrid(const Box& box, int columns, int rows, CellType type);

/// Every cell cut into four.
Mesh refineUniformly(const Mesh& mesh);

/// Convex quadrilaterals from triangles: well-shaped pairs are cut into four, and the rest into three. If
/// `parts` gives each cell a number, no pair is from two parts.
Mesh toQuadrilaterals(const Mesh& triangles, std::span<const int> parts = {});

/// The two halves of a simple, counter-clockwise quadrilateral, along the diagonal that gives the better
/// ones.
std::array<std::array<int, 3>, 2> halves(const std::vector<Point>& vertices, std::span<const int> corners);
Mesh toTriangles(const Mesh& quadrilaterals);

/// Moves inner vertices towards the middle of their neighbours, where that improves the worst angle there and
/// stretches no edge past `longestEdge`. Vertices between two `parts` stay.
void smooth(Mesh& mesh, double longestEdge, std::span<const int> parts = {});

/// The same mesh with its cells along a Hilbert curve, and its vertices in the order of their first use.
Mesh orderedForCache(const Mesh& mesh);

}  // namespace wavebound
