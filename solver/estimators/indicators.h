#pragma once

#include "solver/estimators/constants.h"
#include "solver/system/run_mesh.h"

namespace wavebound {

// How the residual Res = r + ∇·(a∇Z) in the cells and the jumps J = [a∇Z·n] on their sides become estimates.
// A cell K may be made of several cells K′ of Z's own mesh.

/// Both weighted sums of a function's residuals, with shares on the function's own mesh.
struct Residuals {
  Squares classical;  ///< E² = Σ h_K⁴‖Res‖²_K + Σ h_e³‖J‖²_e
  Squares certified;  ///< Σ η_K², with explicit interpolation constants; on triangles only
  double squaredNorm = 0;
  double energy = 0;  ///< ⟨r, Z⟩; not of the second of two functions that are measured together
};

/// η_K = c₀‖Res‖_K + (c₀² + D_K c₀c₁)^½ j_K,  with j_K² = Σ j_K′² over the parts of K.
template <class T>
T explicitIndicator(const T& c0, const T& residual, const T& jumpConstant, const T& jumps) {
  return c0 * residual + jumpConstant * jumps;
}

/// (c₀² + D_K c₀c₁)^½, where D_K is the largest diameter of the parts.
inline double jumpConstant(const InterpolationConstants& c, double diameter) {
  return std::sqrt(c.c0 * (c.c0 + diameter * c.c1));
}

/// j_K′ = Σ traceWeight·‖J‖_e over the sides e of K′, with the weight ½(|e|/|K′|)^½.
inline double traceWeight(const Mesh& mesh, int cell, int side) {
  return std::sqrt(sideLength(mesh, cell, side) / cellArea(mesh, cell)) / 2;
}

/// A pack of cells' shares of E² and of Σ η_K².
template <class Pack>
struct CellShares {
  Pack classical, certified;
};

/// The weights of both estimates where each K is a cell of Z's own mesh.
class ResidualWeights {
 public:
  explicit ResidualWeights(const RunMesh& mesh);

  /// Lets weigh() take ‖J‖/factor on this side, in place of ‖J‖.
  void absorb(int cell, int side, double factor) {
    table_(cell, firstSideRow + 2 * side) *= factor * factor;
    table_(cell, firstSideRow + 2 * side + 1) *= factor;
  }

  /// From ‖Res‖², and jump(side) = ‖J‖.
  template <class Pack, class Count, class Jump>
  CellShares<Pack> weigh(int cell, const Pack& squaredResidual, Count sides, const Jump& jump) const {
    const double* const rows = &table_(cell);
    const auto row = [rows](int index) { return simd::stream<Pack>(rows + index * simd::lanes); };
    Pack classical = row(h4Row) * squaredResidual;
    Pack jumps{};
    const int count = sides;
#pragma GCC unroll 4
    for (int side = 0; side < count; ++side) {
      const Pack norm = jump(side);
      classical += row(firstSideRow + 2 * side) * norm * norm;
      jumps += row(firstSideRow + 2 * side + 1) * norm;
    }
    const Pack eta = explicitIndicator(row(c0Row), simd::sqrt(squaredResidual), row(jumpConstantRow), jumps);
    return {classical, eta * eta};
  }

 private:
  /// Each side has h_e³/2, since two cells share it, and its traceWeight.
  enum Row { h4Row, c0Row, jumpConstantRow, firstSideRow };
  CellArray<double> table_;
};

}  // namespace wavebound
