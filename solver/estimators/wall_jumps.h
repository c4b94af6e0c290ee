#pragma once

#include "solver/system/wave_system.h"

namespace wavebound {

/// A function Z that should solve −∇·(a∇Z) = r, with a∂ₙZ = g − √a·velocity on open walls.
struct ResidualInput {
  const Vector& solution;
  Difference load;
  const Vector& velocity;  ///< in the space of the load
  const WallData& g;
};

/// The residuals take up to two functions at once, since they share the geometry that has to be read.
constexpr int mostResidualInputs = 2;

/// A side on a free or open wall, whose condition is missed by J, counts as an inner side with the jump 2J.
class WallJumps {
 public:
  explicit WallJumps(const WaveSystem& system);

  void measure(std::span<const ResidualInput> inputs);

  /// Whether any cell in this one's pack has such a side.
  bool near(int cell) const { return !near_.empty() && near_[cell / simd::lanes] != 0; }

  /// ‖2J‖ on one side of a pack of cells that are near(); 0 where that side is on no such wall.
  template <class Pack>
  Pack norm(int input, int cell, int side) const {
    return norms_.load<Pack>(cell, mostResidualInputs * side + input);
  }

 private:
  const WaveSystem& system_;
  int points_;
  /// For each wall side and each point, the factors of Z's and of the velocity's nodal values in 2J√weight.
  std::vector<double> factors_;
  WallSampler driven_;
  std::vector<double> scales_;  ///< 2√weight at each point
  std::vector<char> near_;
  CellArray<double> norms_;
};

}  // namespace wavebound
