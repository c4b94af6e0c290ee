#pragma once

#include "solver/enclosure/companion.h"

namespace wavebound {

/// The setting of a run, on triangles: each quadrilateral q of the base mesh becomes the triangles 2q and 2q
/// + 1.
Setting onTriangles(Setting setting);

/// The degree of the companion's quadrature.
int companionRuleDegree(const Setting& setting, int degree);

/// Computes the companion of this design, with all of its radius but what the samples miss of the data. The
/// setting is on triangles. `onStep` is told each step's number.
Companion solveCompanion(Setting setting, const CompanionDesign& design,
                         const std::function<void(int)>& onStep = {});

/// Adds what quadrature misses of u₀, u₁ and f to the radius, or else gives the companion a `doubt`. The
/// search may stop when that is small beside the rest, or beside the radius that is wanted.
void addUnseen(const Setting& setting, Companion& companion, double wanted);

}  // namespace wavebound
