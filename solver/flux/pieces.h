#pragma once

#include <optional>

#include "solver/problem/layout.h"

namespace wavebound {

/// The pieces of a mesh that have no fixed wall. A piece is a set of cells that are joined through their
/// sides.
struct FloatingPieces {
  /// `opposite` is oppositeSides(mesh).
  FloatingPieces(const Mesh& mesh, const std::vector<int>& opposite, const Layout& layout);

  std::vector<int> ofCell;  ///< numbered in order of appearance; −1 in a piece with a fixed wall
  std::vector<double> areas;
};

/// A vertex at which a floating piece touches another piece. The elements leak through such a node, and the
/// equation does not, so that no flux can balance the piece.
std::optional<Point> findLeakingVertex(const Mesh& mesh, const Layout& layout);

}  // namespace wavebound
