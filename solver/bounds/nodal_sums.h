#pragma once

#include "solver/bounds/running_sum.h"
#include "solver/system/wave_system.h"

namespace wavebound {

/// The running sums and the source's shapes in a form that needs no quadrature, while the mesh stays.
///
/// Each is a function of the space plus a combination of a few fixed rests, which are orthogonal to the
/// space. Inner products then need only the nodal values, their images under the mass matrix, and the rests'
/// Gram matrix.
struct NodalSums {
  NodalSums(SystemPtr on, std::span<RunningSum> from);

  /// Writes the sums back to the quadrature points.
  void copyTo(std::span<RunningSum> to) const;

  /// The values, and their product with the mass matrix.
  using Nodal = std::array<Vector, 2>;
  struct Sum {
    Nodal nodal;
    std::vector<double> ofRests;
  };

  SystemPtr system;
  std::vector<Nodal> shapes;
  std::vector<Sum> sums;
  std::vector<Samples> rests;  ///< of the shapes, and then of the sums when this took over
  std::vector<double> restProducts;
};

}  // namespace wavebound
