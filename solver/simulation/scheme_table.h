#pragma once

#include "solver/bounds/bound.h"
#include "solver/problem/schemes.h"

namespace wavebound {

/// An integrator with the bound that belongs to it.
struct RunningScheme {
  std::unique_ptr<Integrator> integrator;
  std::unique_ptr<Bound> bound;
};

/// How a scheme is run. Its traits are in problem/schemes.cpp.
struct SchemeEntry {
  const BoundDeclaration* bound;
  /// At step 0, from U⁰ and V⁰.
  RunningScheme (*start)(SystemStore& systems, const SystemPtr& system, Vector u, Vector v);
};

const SchemeEntry& entryOf(Scheme scheme);

}  // namespace wavebound
