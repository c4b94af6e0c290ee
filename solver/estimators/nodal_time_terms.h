#pragma once

#include "solver/estimators/step_products.h"

namespace wavebound {

/// Follows γ and R without visiting a cell, while the mesh stays and the source is separated.
///
/// Each field is then a function of the space plus a combination of a few fixed rests, which are orthogonal
/// to the space. The first part needs only nodal values and their images under the mass matrix, and the
/// second only the rests' Gram matrix.
class NodalTimeTerms {
 public:
  /// Takes over before the step with these differences.
  NodalTimeTerms(double k, const StepDifferences& differences, const Samples& gamma, const Samples& residual);

  StepProducts<double> advance(double k, const StepDifferences& differences);

  Samples gamma() const { return sampled(gamma_); }
  Samples residual() const { return sampled(residual_); }

 private:
  /// The values, and their product with the mass matrix.
  using Nodal = std::array<Vector, 2>;

  struct Sum {
    Nodal nodal;
    std::vector<double> ofRests;
  };

  /// Returns the projection to the space, and appends the rest.
  Nodal split(const Samples& values);
  Samples sampled(const Sum& sum) const;

  MeshPtr mesh_;
  std::vector<Nodal> shapes_;
  std::vector<Samples> rests_;  ///< of the source's shapes, and then of γ and R when this took over
  std::vector<double> restProducts_;
  Sum gamma_, residual_;
  Vector zImage_, dzImage_;  ///< of the last step
};

}  // namespace wavebound
