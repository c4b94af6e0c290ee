#pragma once

#include "solver/bounds/bound.h"
#include "solver/scheme/newmark.h"

namespace wavebound {

extern const BoundDeclaration newmarkDeclaration;

/// The bound of docs/newmark.md. The integrator must outlive it.
std::unique_ptr<Bound> makeNewmarkBound(const Newmark& integrator);

}  // namespace wavebound
