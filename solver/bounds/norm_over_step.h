#pragma once

#include "solver/bounds/step_function.h"
#include "solver/fem/difference.h"

namespace wavebound {

/// The factors that turn a Gram matrix, row by row from its diagonal on, into the mean of ‖Σ
/// weightᵢ(x)·partᵢ‖².
std::vector<double> meanSquareFactors(std::span<const Polynomial> weights);

/// ‖X(t)‖ through one step, for a StepFunction X.
class NormOverStep {
 public:
  NormOverStep() = default;
  /// From the weights, the Gram matrix of the parts, and each cell's share of the mean square if it is known.
  NormOverStep(std::span<const Polynomial> weights, std::span<const double> gram, std::vector<double> cells);

  double at(double x) const;
  /// (1/k) ∫‖X‖ dt
  double mean() const;
  /// (1/k) ∫‖X‖² dt
  const Squares& meanSquare() const { return meanSquare_; }

 private:
  std::array<double, 2 * Polynomial::terms - 1> square_{};  ///< ‖X‖² as a polynomial in x
  Squares meanSquare_;
};

}  // namespace wavebound
