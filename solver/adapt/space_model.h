#pragma once

#include "solver/adapt/constant_model.h"
#include "solver/adapt/observations.h"

namespace wavebound {

/// Predicts the space part of the sharp bound on other meshes than those of a pass. It takes each bisection
/// to divide the squared indicators of a region by 2^(local degree + 1), multiplies them by the mesh's
/// constant, and is scaled to match the pass.
class SpaceModel {
 public:
  /// σ holds the integral of d `rateWeight` times. `constants` must outlive it.
  SpaceModel(const Observations& observed, const ConstantModel& constants, double rateWeight);

  const ConstantModel& constants() const { return constants_; }

  double predict(const std::vector<Cut>& meshes) const;

  /// The common refinement of the pass's meshes.
  const Cut& cut() const { return cut_; }

  /// For each cell of cut(), its squared indicator without the constant, over one of so many equal windows of
  /// time.
  std::vector<double> indicators(int window, int windows) const;

  /// The share by which each change of mesh is expected to raise the space part.
  double priceOfChange() const { return priceOfChange_; }

 private:
  /// For each cell of cut(), its squared indicator on this mesh over that on cut() without the constant.
  std::vector<double> gains(const Cut& mesh) const;
  std::vector<double> moveToCut(const std::vector<double>& shares, double factor, const Cut& mesh) const;

  const ConstantModel& constants_;
  int degree_;
  double rateWeight_;
  double end_;
  Cut cut_;
  PerSlot<std::vector<double>> b_, d_;  ///< mean squares
  std::vector<double> initial_;
  double priceOfChange_ = 0;
  double calibration_ = 1;
};

}  // namespace wavebound
