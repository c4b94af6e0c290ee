#pragma once

#include "solver/fem/difference.h"

namespace wavebound {

class WaveSystem;

/// A damping c that varies, as the interpolant I of one space sees it.
struct NodalDamping {
  Vector values;    ///< c at each unknown
  Support varying;  ///< the cells in or next to which c varies; elsewhere I(cV) = cV

  explicit NodalDamping(const WaveSystem& system);
};

}  // namespace wavebound
