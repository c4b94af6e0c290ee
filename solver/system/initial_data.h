#pragma once

#include "solver/system/wave_system.h"

namespace wavebound {

/// U⁰ = π⁰u₀ and V⁰ = π⁰u₁, with ‖u₀ − U⁰‖² and ‖u₁ − V⁰‖².
struct InitialData {
  Vector u, v;
  Squares errorOfU, errorOfV;
};

InitialData projectInitialData(WaveSystem& system);

}  // namespace wavebound
