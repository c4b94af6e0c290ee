#pragma once

#include "solver/bounds/bound.h"

namespace wavebound {

extern const BoundDeclaration semidiscreteDeclaration;

/// Corollary 3.8 of the paper.
std::unique_ptr<Bound> makeSemidiscreteBound();

}  // namespace wavebound
