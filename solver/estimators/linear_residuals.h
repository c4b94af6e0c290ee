#pragma once

#include "solver/estimators/indicators.h"
#include "solver/estimators/wall_jumps.h"

namespace wavebound {

/// The weighted residuals of linear triangles with a constant coefficient, in one pass and with half the
/// memory. There Res = r, and J is a multiple of how far Z at the neighbour's far corner is off the cell's
/// plane.
class LinearResiduals {
 public:
  static bool suits(const WaveSystem& system) {
    return system.mesh->a.constant() && system.space.element().size() == 3;
  }

  explicit LinearResiduals(const WaveSystem& system);

  /// For up to two functions, with the weights of their own mesh. The results have their room for shares.
  void measure(std::span<const ResidualInput> inputs, const WallJumps& walls, std::span<Residuals> results,
               PerCell shares);

 private:
  static constexpr int nodalStride = 4;

  void projectShape();
  /// w, if the data are w times the projected shape, and otherwise 0.
  double weightOfShape(const DataSum& data) const;
  void interleave(const ResidualInput& first, const ResidualInput& second);

  const Space& space_;
  ResidualWeights weights_;  ///< those of inner sides are for the height off the plane
  CellArray<int> farUnknowns_;
  CellArray<double> farPlaces_;     ///< ξ and η of each far corner
  const Samples* shape_ = nullptr;  ///< s, if the source is s times a function of t
  CellArray<double> shapeParts_;  ///< in each cell the corners of the linear p nearest to s, and ‖s − p‖²
  Vector nodal_;                  ///< at each unknown both Z and then both z, so that one load fetches two
};

}  // namespace wavebound
