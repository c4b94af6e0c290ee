#pragma once

#include "solver/bounds/bound.h"
#include "solver/scheme/implicit_euler.h"

namespace wavebound {

extern const BoundDeclaration paperDeclaration;

/// Definition 4.5 and Theorem 5.4 of the paper, and the sharp bound. The integrator must outlive it.
std::unique_ptr<Bound> makePaperBound(const ImplicitEuler& integrator);

}  // namespace wavebound
