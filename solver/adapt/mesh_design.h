#pragma once

#include "solver/adapt/space_model.h"

namespace wavebound {

/// Designs meshes on which every cell has about the same indicator.
class MeshDesigner {
 public:
  /// The arguments must outlive it.
  MeshDesigner(const SpaceModel& model, const Setting& setting, int mostCells)
      : model_(model), setting_(setting), mostCells_(mostCells) {}

  /// The number of windows of time that should reach the target with the fewest cells.
  int bestWindowCount(double target) const;

  /// Roughly the least space part that the limit on cells allows.
  double leastSpacePart() const;

  /// Roughly the cells that one mesh needs to reach the target, whatever the limit.
  double cellsFor(double target) const {
    return cheapestCap(complexity(model_.indicators(0, 1)), target).cells;
  }

  struct Design {
    std::vector<Cut> meshes;
    double predicted = 0;
    bool limited = false;  ///< the limit on cells kept it from the target
  };
  Design design(int windows, double target) const;

 private:
  /// With the local degree p: Σ indicator^(1/(p+2)), which bisection leaves as it is. N cells that share it
  /// evenly leave the squared error complexity^(p+2)/N^(p+1).
  double complexity(const std::vector<double>& indicators) const;
  /// The cap on the mesh's constant that reaches the target with the fewest cells, and roughly those cells.
  ConstantModel::Cap cheapestCap(double complexity, double target) const;
  std::optional<Cut> bisectUntil(const std::vector<double>& indicators, double threshold,
                                 const Cut& coarsest) const;

  int localDegree() const { return model_.constants().localDegree(); }

  const SpaceModel& model_;
  const Setting& setting_;
  int mostCells_;
};

}  // namespace wavebound
