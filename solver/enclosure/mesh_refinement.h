#pragma once

#include "solver/enclosure/companion.h"
#include "solver/system/corners.h"

namespace wavebound {

/// The coarsest conforming cut in which all these cells occur, whole or in parts.
Cut conformingCut(const Mesh& base, const Cut& wanted);

/// The cut, bisected towards each corner at which the gradient has no limit, the more the stronger that is.
Cut gradedTowardsCorners(const Mesh& base, const Cut& cut, const SingularCorners& corners, int degree);

/// At least the number of unknowns of this degree on the cut.
double unknownsOn(const Mesh& base, const Cut& cut, int degree);

struct RefinedMesh {
  Cut cut;
  double gain = 1;  ///< the predicted space part of the radius, over the present one
};

/// Bisects where the companion's indicators are largest, until with this degree the space part is predicted
/// to shrink by `gain`, or another bisection would pass `mostUnknowns`.
RefinedMesh refineByIndicators(const Mesh& base, const Companion& companion, const SingularCorners& corners,
                               int degree, double gain, double mostUnknowns);

}  // namespace wavebound
