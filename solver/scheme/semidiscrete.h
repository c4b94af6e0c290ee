#pragma once

#include "solver/scheme/integrator.h"

namespace wavebound {

/// ⟨U_tt, W⟩ + C(U_t, W) + a(U, W) = ⟨f, W⟩ on one mesh, solved so accurately that steps only say where to
/// report.
std::unique_ptr<Integrator> makeSemidiscrete(const SystemPtr& system, Vector u, Vector v);

}  // namespace wavebound
