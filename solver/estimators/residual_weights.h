#pragma once

#include "solver/estimators/constants.h"
#include "solver/scheme/discretization.h"

// With j_K′ = ½ Σ (|e|/|K′|)^½ ‖J‖_e over the interior sides of each cell K′ of the function's mesh,
//   η_K = c₀‖Res‖_K + (c₀² + D_K c₀c₁)^½ (Σ j_K′²)^½,
// where K′ runs over the parts of K and D_K is their largest diameter.
namespace wavebound {

/// Both weighted sums of a function's residuals, with shares on the function's own mesh.
struct Residuals {
  Squares classical;  ///< E² = Σ h_K⁴‖Res‖²_K + Σ h_e³‖J‖²_e
  Squares certified;  ///< Σ η_K², with explicit interpolation constants; on triangles only
  double squaredNorm = 0;
  double energy = 0;  ///< ⟨r, Z⟩, which is a(Z, Z)
};

inline double sideLength(const Mesh& mesh, int cell, int side) {
  return length(mesh.corner(cell, (side + 1) % mesh.cornersPerCell()) - mesh.corner(cell, side));
}

inline double traceWeight(const Mesh& mesh, int cell, int side) {
  return std::sqrt(sideLength(mesh, cell, side) / cellArea(mesh, cell)) / 2;
}

inline double jumpConstant(const InterpolationConstants& c, double diameter) {
  return std::sqrt(c.c0 * (c.c0 + diameter * c.c1));
}

/// Where K′ = K, for the cell and then for each side: the factor of the squared norm in E², and that of the
/// norm in η_K. Sides on the boundary have zeros.
CellArray<double> tabulateResidualWeights(const Discretization& mesh);

}  // namespace wavebound
