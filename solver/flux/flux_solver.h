#pragma once

#include "solver/flux/flux_element.h"
#include "solver/flux/pieces.h"
#include "solver/formula/interval.h"
#include "solver/linear/factorisation.h"
#include "solver/system/wave_system.h"

namespace wavebound {

/// The flow j through the open and the driven walls, for each of their sides in the order of
/// RunMesh::wallSides.
struct WallFlow {
  std::vector<double> moments;  ///< ∫_e j·sideMode, for each mode of each side
  std::vector<double> rests;    ///< ‖j − Π_p j‖_e; empty where that is paid for elsewhere
};

/// What a flux σ is to be: near a∇Z, with div σ = −Π_p r in each cell, σ·n = Π_p j on open walls, and σ·n = 0
/// on free ones. A null part is zero.
struct FluxDemand {
  const Vector* z = nullptr;
  /// r = data − discrete
  DataSum data;
  const Vector* discrete = nullptr;
  const WallFlow* walls = nullptr;
};

/// A Raviart–Thomas field. It is linear in the demand.
struct Flux {
  CellArray<double> coefficients;  ///< of the FluxElement's fields
  /// A floating piece can hold only a divergence that balances what leaves it. For each such piece, the
  /// constant that had to be taken from the divergence, times the root of the piece's area.
  std::vector<double> imbalances;
};

/// Finds the Raviart–Thomas field σ of the system's degree that meets a demand and is nearest to a∇Z in the
/// norm ‖·/√a‖. The mesh's rule must have the degree 2p + 2 at least.
///
/// The fields of each cell are independent, and multipliers on the sides make σ·n continuous. The cells'
/// unknowns are eliminated, which leaves one positive definite system for the mesh.
class FluxSolver {
 public:
  /// With an interval for a in each cell. Throws FactorsTooLarge.
  FluxSolver(const WaveSystem& system, std::span<const Interval> rangesOfA);

  /// Several demands share one reading of the factors.
  void solve(std::span<const FluxDemand> demands, std::span<Flux> fluxes);

  /// gap_K = ‖(σ − a∇Z)/√a‖_K + c_K‖r − Π_p r‖_K + Σ_e t_e‖j − Π_p j‖_e, always with its shares. If Z stands
  /// for the z with the demand's r and j, then a(z − Z, z − Z) ≤ Σ gap_K², by Prager and Synge. `a` may
  /// replace the coefficient at the quadrature points.
  void measureGap(const FluxDemand& demand, const Flux& flux, Squares& gap, const Samples* a = nullptr) const;

  /// The potential of the mixed method less Z, at the quadrature points, for the first demand of the last
  /// solve. It has mean zero on each floating piece.
  void potential(const FluxDemand& demand, const Flux& flux, Samples& values) const;

  const FluxElement& element() const { return element_; }

  /// max c_K
  double largestProjectionConstant() const { return largestProjectionConstant_; }

 private:
  /// The rows of `cells_`. With Piola's map σ = Jσ̂/det J, the metric JᵀJ/det J is RᵀR for R = (r0 r1; 0 r2).
  enum Row { r0, r1, r2, determinant, projection, firstSign };

  struct OpenSide {
    int cell, side;
    double traceConstant;
  };

  template <class Sizes, class Pack>
  class OnCells;
  template <class Kernel>
  void forEachPack(const Kernel& kernel) const;

  void describeCells(std::span<const Interval> rangesOfA);
  void numberMultipliers();
  /// Returns each cell's part of the matrix of the multipliers: its lower triangle, row by row.
  CellArray<double> eliminateCells();
  void factorise(const CellArray<double>& locals);

  void balance(const FluxDemand& demand, Flux& flux) const;
  void gatherJumps(const FluxDemand& demand, const CellArray<double>& moments, Vector& jumps) const;

  const RunMesh& mesh_;
  const Space& space_;
  FluxElement element_;
  FloatingPieces pieces_;
  std::vector<OpenSide> openSides_;
  CellArray<double> cells_;
  double largestProjectionConstant_ = 0;
  /// L of each cell's LLᵀ = ⟨curl/a, curl⟩, row by row, with the reciprocals on its diagonal.
  CellArray<double> gramFactors_;

  int multiplierCount_ = 0;
  CellArray<int> firstMultipliers_;  ///< of each side; the count stands for none, on fixed walls
  /// For each side with multipliers, where the moments of its one or two cells start; −1 for none.
  std::vector<std::array<std::ptrdiff_t, 2>> momentsOfSides_;
  std::optional<Factorisation<double>> factors_;

  std::vector<CellArray<double>> moments_;  ///< for each demand, like the next
  std::vector<Vector> multipliers_;
};

}  // namespace wavebound
