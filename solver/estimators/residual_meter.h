#pragma once

#include "solver/estimators/linear_residuals.h"

namespace wavebound {

/// Weighs the residuals of functions of one space.
class ResidualMeter {
 public:
  ResidualMeter(const Discretization& mesh, const Space& space) : mesh_(mesh), space_(space) {}

  /// For a function and its rate, with the weights of their own mesh.
  std::array<Residuals, 2> measure(const ResidualInput& value, const ResidualInput& rate, Shares shares);

  /// With the weights of a coarsening of the mesh, or of the mesh itself if that is empty.
  Residuals measure(const ResidualInput& input, const Cut& coarsening, Shares shares);

 private:
  void measureOnOwnMesh(std::span<const ResidualInput> inputs, std::span<Residuals> results, Shares shares);
  void computeResiduals(std::span<const ResidualInput> inputs, std::span<Residuals> results);
  void weigh(std::span<Residuals> results, Shares shares);
  void weighOnCoarsening(const Cut& coarsening, Residuals& result) const;

  const Discretization& mesh_;
  const Space& space_;
  // Each is made when it is first needed.
  std::optional<LinearResiduals> linear_;
  std::optional<CellResiduals> residuals_;
  CellArray<double> weights_;
};

}  // namespace wavebound
