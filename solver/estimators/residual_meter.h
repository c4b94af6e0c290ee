#pragma once

#include "solver/estimators/cell_residuals.h"
#include "solver/estimators/linear_residuals.h"

namespace wavebound {

/// Weighs the residuals of functions of one system.
class ResidualMeter {
 public:
  explicit ResidualMeter(const WaveSystem& system) : system_(system), mesh_(*system.mesh), walls_(system) {}

  /// For a function and its rate, with the weights of their own mesh.
  std::array<Residuals, 2> measure(const ResidualInput& value, const ResidualInput& rate, PerCell shares);

  /// With the weights of a coarsening of the mesh, or of the mesh itself if that is empty.
  Residuals measure(const ResidualInput& input, const Cut& coarsening, PerCell shares);

 private:
  void measureOnOwnMesh(std::span<const ResidualInput> inputs, std::span<Residuals> results, PerCell shares);
  void computeResiduals(std::span<const ResidualInput> inputs, std::span<Residuals> results);
  void weigh(std::span<Residuals> results, PerCell shares);
  void weighOnCoarsening(const Cut& coarsening, Residuals& result) const;

  /// ‖J‖ on one side of a pack of cells, after computeResiduals.
  template <class Pack>
  Pack jump(int input, int cell, int side) const;

  const WaveSystem& system_;
  const RunMesh& mesh_;
  WallJumps walls_;
  // Each is made when it is first needed.
  std::optional<LinearResiduals> linear_;
  std::optional<CellResiduals> residuals_;
  std::optional<ResidualWeights> weights_;
};

}  // namespace wavebound
