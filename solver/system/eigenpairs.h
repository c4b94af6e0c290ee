#pragma once

#include <vector>

#include "solver/system/wave_system.h"

namespace wavebound {

/// Kx = λMx, with xᵀMx = 1.
struct Eigenpair {
  double value = 0;
  Vector vector;
  double low = 0, high = 0;  ///< the matrices' eigenvalue lies between, whatever iterating and rounding did
};

struct Eigenpairs {
  std::vector<Eigenpair> pairs;
  bool counted = false;  ///< whether the inertia of K − σM confirms that none was skipped
};

/// The lowest so many, by rising λ and each as often as it occurs, of a system with no held unknowns.
/// Lanczos's method on (K + σM)⁻¹M starts afresh, away from those found, for as long as the inertia says that
/// some are missing.
Eigenpairs lowestEigenpairs(WaveSystem& system, int count);

}  // namespace wavebound
