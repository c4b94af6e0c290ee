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

}  // namespace wavebound
