#pragma once

#include "solver/enclosure/flux_element.h"
#include "solver/enclosure/open_walls.h"
#include "solver/enclosure/stage_space.h"

namespace wavebound {

/// What a flux σ is asked to be, at each stage. A null part is zero.
struct FluxDemand {
  const StageVector* z = nullptr;  ///< σ is to be near a∇Z
  /// div σ is the sum of a function of the space and of values at the quadrature points.
  const StageVector* nodalDivergence = nullptr;
  const StageVector* sampledDivergence = nullptr;
  const StageVector* wallMoments = nullptr;  ///< of σ·n, from OpenWalls
};

/// How near the best such σ comes, at each stage.
struct FluxGaps {
  StageVector squares;  ///< gap_K², for each cell
  /// A piece with no fixed wall can hold only a divergence that balances what leaves it. For each such piece,
  /// the constant that had to be taken from the divergence, times the root of the piece's area.
  StageVector imbalances;
  double steepest = 0;  ///< the largest |∇Z| at a quadrature point
};

/// JᵀJ/det J, so that ∫σ·τ over a cell is ∫σ̂·(metric τ̂) over the reference one.
struct PiolaMetric {
  double xx, xy, yy;
  explicit PiolaMetric(const CellMap& map)
      : xx(dot(map.alongXi, map.alongXi) / map.determinant()),
        xy(dot(map.alongXi, map.alongEta) / map.determinant()),
        yy(dot(map.alongEta, map.alongEta) / map.determinant()) {}
};

/// Finds the Raviart–Thomas field σ that is nearest to a∇Z in the norm ‖·/√a‖, among those with a given
/// divergence and a given flux through the free and open walls.
///
/// The fields of each cell are independent, and multipliers on the sides make σ·n continuous. The cells'
/// unknowns are eliminated, which leaves one positive definite system for the whole run.
class Equilibration {
 public:
  Equilibration(const WaveSystem& system, const CellCoefficients& coefficients, const OpenWalls& walls);

  /// Valid until the next call.
  const FluxGaps& gaps(const FluxDemand& demand);

 private:
  void numberMultipliers();
  void findFloatingPieces();
  void factorise();

  void projectDivergence(const FluxDemand& demand, int cell);
  void balance(const FluxDemand& demand);
  void solveAlone(const FluxDemand& demand, int cell);
  void solveForMultipliers(const FluxDemand& demand);
  void measureGap(const FluxDemand& demand, int cell);

  /// A multiplier's polynomial runs along the side of the first of its two cells.
  double sign(int cell, int moment) const {
    return signs_[static_cast<std::size_t>(cell) * momentsPerCell_ + moment];
  }
  Stages* fieldOf(int cell) {
    return &fields_[static_cast<std::size_t>(cell) * (element_.divergences + element_.curls)];
  }

  const RunMesh& mesh_;
  const CellCoefficients& coefficients_;
  const OpenWalls& walls_;
  StageSpace space_;
  FluxElement element_;
  int momentsPerCell_;

  int multiplierCount_ = 0;
  CellArray<int> multipliers_;  ///< of each moment of each cell; the count stands for none, on fixed walls
  std::vector<signed char> signs_;
  std::vector<int> pieces_;      ///< for each cell, its floating piece or −1
  std::vector<double> areas_;    ///< of the floating pieces
  std::vector<Table> inverses_;  ///< of each cell's Gram matrix of curls
  std::optional<Factorisation<double>> factors_;

  StageVector fields_, moments_;
  StageVector unmatched_;  ///< the norm of the divergence that a cell's polynomials cannot match
  std::array<std::vector<double>, stageCount> solution_;
  std::vector<double> steepest_;
  FluxGaps gaps_;
};

}  // namespace wavebound
