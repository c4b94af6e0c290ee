#pragma once

#include "solver/system/wave_system.h"

namespace wavebound {

/// λ_max of M⁻¹K, the square of the mesh's highest frequency, by Lanczos's method. It is at most about 0.1%
/// too small.
double largestEigenvalue(WaveSystem& system);

/// Follows the largest stable step through the meshes of a run.
class StabilityWatch {
 public:
  /// Steps are stable while k²λ_max < limit, which may be infinite.
  explicit StabilityWatch(double limit) : limit_(limit) {}

  double stableStep(const SystemPtr& system);

 private:
  double limit_;
  std::weak_ptr<WaveSystem> last_;
  double step_ = std::numeric_limits<double>::infinity();
  // max Kᵢᵢ/Mᵢᵢ and λ_max of the stiffest system so far.
  double stiffness_ = 0;
  double eigenvalue_ = 0;
};

}  // namespace wavebound
