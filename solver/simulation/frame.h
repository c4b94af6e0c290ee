#pragma once

#include <array>
#include <memory>
#include <vector>

#include "solver/mesh/mesh.h"
#include "solver/simulation/history.h"

namespace wavebound {

/// A mesh with each side cut into `subdivision` parts, so that polynomials can be drawn with flat triangles.
struct DisplayMesh {
  std::shared_ptr<const Mesh> mesh;
  int subdivision = 1;
  std::vector<Point> points;  ///< shared between cells; the mesh's vertices come first, in their order
  /// For each cell in turn, its equispaced lattice row by row: (i, j) runs over i first, from corner 0
  /// towards corner 1, and then over j, towards the last corner. On a triangle i + j ≤ subdivision.
  std::vector<int> lattice;
  int pointsPerCell = 0;
  std::vector<std::array<int, 3>> triangles;  ///< triangle i lies in cell i / trianglesPerCell
  int trianglesPerCell = 0;
};

enum class FieldKind {
  solution,           ///< Uⁿ
  velocity,           ///< ∂Uⁿ
  exact,              ///< u(tⁿ), where it is known
  error,              ///< Uⁿ − u(tⁿ)
  reconstruction,     ///< Wⁿ, with the enriched estimator
  reconstructionGap,  ///< Wⁿ − Uⁿ
};

constexpr std::size_t fieldKindCount = static_cast<std::size_t>(FieldKind::reconstructionGap) + 1;

inline constexpr std::array<const char*, fieldKindCount> fieldNames{
    "u", "velocity", "exact", "error", "reconstruction", "reconstruction_gap"};

/// A term's share in each cell of Tⁿ. The squares of `cells` add up to the square of `total`.
struct Indicator {
  std::vector<double> cells;
  double total = 0;
};

/// U at evenly spaced points of a cut, from end to end. NaN outside the domain.
struct CutProfile {
  std::vector<double> values;
  std::vector<double> rootMeanSquare;  ///< over the time so far
};

/// The picture of one step. Frames on the same mesh share one DisplayMesh.
struct Frame {
  HistoryRow row;
  std::shared_ptr<const DisplayMesh> display;
  /// Values at `display->points`; empty for a field that this problem does not have.
  std::array<std::vector<double>, fieldKindCount> fields;
  /// Filled for each term that has a map and a value in `row`. That of delta1 is the elliptic estimate bⁿ,
  /// and that of delta2 its time derivative dⁿ.
  PerQuantity<Indicator> indicators;
  std::vector<CutProfile> cuts;  ///< one for each of the problem's

  const std::vector<double>& field(FieldKind kind) const { return fields[static_cast<std::size_t>(kind)]; }
};

}  // namespace wavebound
