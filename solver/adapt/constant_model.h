#pragma once

#include "solver/system/corners.h"
#include "solver/system/setting.h"

namespace wavebound {

/// Predicts, up to a factor, the constant C_T of the flux estimator, by which the coarsest cells and the
/// corners weigh on the indicators of all others. The other estimators have none, and then it is 1 on every
/// mesh.
class ConstantModel {
 public:
  /// The setting must outlive it.
  explicit ConstantModel(const Setting& setting);

  /// The indicators without the constant fall like h to this power plus 1.
  int localDegree() const { return setting_.degree - (corners_ ? 1 : 0); }

  double of(const Cut& mesh) const;

  /// A value that the constant can be held to, and about how many cells that adds to the base mesh.
  struct Cap {
    double constant = 1;
    double cells = 0;
  };
  /// From the base mesh's own down.
  const std::vector<Cap>& caps() const { return caps_; }

  /// The coarsest mesh that keeps a cap.
  Cut coarsestWithin(double cap) const;

 private:
  double ofCell(const Triangle& triangle, int root) const;

  const Setting& setting_;
  std::optional<SingularCorners> corners_;
  std::vector<double> speeds_;  ///< the least √a in each base cell
  double extent_ = 0;
  std::vector<Cap> caps_{{}};
};

}  // namespace wavebound
