#pragma once

#include "solver/system/wave_system.h"

namespace wavebound {

/// U⁰ = π⁰u₀ and V⁰ = π⁰u₁, with ‖u₀ − U⁰‖² and ‖u₁ − V⁰‖².
struct InitialData {
  Vector u, v;
  Squares errorOfU, errorOfV;
};

InitialData projectInitialData(WaveSystem& system);

/// The initial data are no polynomials, so they get a rule of degree 2p + 2 even where the steps need less.
inline int initialRuleDegree(const Setting& setting) {
  return std::max(setting.ruleDegree, 2 * setting.degree + 2);
}

}  // namespace wavebound
