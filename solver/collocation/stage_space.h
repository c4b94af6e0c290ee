#pragma once

#include "solver/collocation/stages.h"
#include "solver/system/wave_system.h"

namespace wavebound {

/// Moves Stages between the nodes and the quadrature points of a space of any degree.
class StageSpace {
 public:
  explicit StageSpace(const Space& space);

  int cells() const { return space_.quadrature().cells(); }
  int points() const { return space_.quadrature().points(); }

  StageVector zeroAtNodes() const { return StageVector(space_.unknowns() + 1); }
  StageVector zeroAtPoints() const { return StageVector(static_cast<std::size_t>(cells()) * points()); }

  void gather(const StageVector& nodal, int cell, CellValues<Stages>& local) const {
    for (int i = 0; i < space_.element().size(); ++i) local[i] = nodal[space_.cellUnknowns()(cell, i)];
  }
  void evaluate(const StageVector& nodal, int cell, CellValues<Stages>& atPoints) const {
    CellValues<Stages> local;
    gather(nodal, cell, local);
    toPoints_.apply(local.data(), atPoints);
  }

  /// ⟨v, φᵢ⟩, from v at the points.
  void load(const StageVector& atPoints, StageVector& result);

 private:
  const Space& space_;
  Table toPoints_, toNodes_;
  StageVector locals_;
};

/// The source within a step: Pf, its projection to the degree s − 1 in t, and the walls' values, at the
/// stages.
class StageSource {
 public:
  /// So many Gauss points in each step look at f.
  static constexpr int samplesPerStep = stageCount + 4;

  explicit StageSource(WaveSystem& system);

  void moveTo(double start, double k);

  bool zero() const { return zero_; }
  const std::array<DataSum, stageCount>& stages() const { return stages_; }
  /// Null if they are zero.
  const StageVector* loads() const { return loads_.empty() ? nullptr : &loads_; }
  /// For each stage, DrivenWalls::pushing.
  const std::array<std::vector<double>, stageCount>& pushing() const { return pushing_; }
  /// The mean over the step of ‖f − Pf‖².
  double meanSquareOfRest() const { return rest_; }

 private:
  void project(double start, double k);

  WaveSystem& system_;
  bool zero_;
  std::array<Samples, samplesPerStep> rooms_;  ///< unless f is separated
  std::array<DataSum, stageCount> stages_;
  std::array<std::vector<double>, stageCount> pushing_;
  StageVector loads_;
  double rest_ = 0;
};

}  // namespace wavebound
