#pragma once

#include "solver/bounds/bound.h"

namespace wavebound {

extern const BoundDeclaration semidiscreteDeclaration;

/// Corollary 3.8 of the paper. The integrator must outlive it.
std::unique_ptr<Bound> makeSemidiscreteBound(const Integrator& integrator);

}  // namespace wavebound
