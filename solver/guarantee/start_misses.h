#pragma once

#include "solver/guarantee/ledger.h"

/// What quadrature misses of u₀ and u₁. A search may stop once its effect is below `enough`.
namespace wavebound {

/// On a later mesh than the `first`, the miss enters only C(δ, δ).
void enterDisplacement(Ledger& ledger, const Formula& u0, bool first, double enough);

void enterVelocity(Ledger& ledger, const Formula& u1, double enough);

}  // namespace wavebound
