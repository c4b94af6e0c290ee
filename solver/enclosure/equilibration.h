#pragma once

#include "solver/collocation/stage_space.h"
#include "solver/enclosure/cell_coefficients.h"
#include "solver/enclosure/open_walls.h"
#include "solver/flux/flux_solver.h"

namespace wavebound {

/// What a flux σ is asked to be, at each stage. A null part is zero.
struct StageDemand {
  const StageVector* z = nullptr;  ///< σ is to be near a∇Z
  /// div σ is the sum of a function of the space and of values at the quadrature points, less the source.
  const StageVector* nodalDivergence = nullptr;
  const StageVector* sampledDivergence = nullptr;
  const StageVector* wallMoments = nullptr;  ///< of σ·n, from OpenWalls
  const std::array<DataSum, stageCount>* source = nullptr;
};

/// How near the best such σ comes, at each stage.
struct FluxGaps {
  StageVector squares;     ///< gap_K², for each cell
  StageVector imbalances;  ///< as in a Flux
};

/// The fluxes of all stages of a step, from one FluxSolver.
class Equilibration {
 public:
  Equilibration(const WaveSystem& system, const CellCoefficients& coefficients);

  std::size_t floatingPieces() const;

  /// Valid until the next call.
  const FluxGaps& gaps(const StageDemand& demand);

 private:
  struct Stage {
    Vector z, nodal;
    Samples sampled;
    WallFlow walls;
  };

  FluxDemand demandAt(int index, const StageDemand& demand);

  const WaveSystem& system_;
  const CellCoefficients& coefficients_;
  FluxSolver solver_;
  /// If a may jump inside cells, the two ends of its range there, and a elsewhere.
  std::vector<Samples> endsOfA_;
  std::array<Stage, stageCount> stages_;
  std::array<Flux, stageCount> fluxes_;
  FluxGaps gaps_;
};

}  // namespace wavebound
