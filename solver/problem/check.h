#pragma once

#include <vector>

#include "solver/base/errors.h"
#include "solver/problem/problem.h"

namespace wavebound {

/// Every fault that shows without meshing, each with its key as the place. Quick enough to run while typing.
std::vector<InputError> findFaults(const Problem& problem);

/// Throws the first of them.
void requireSound(const Problem& problem);

/// The cell type and the estimator that apply, with the defaults filled in.
CellType cellTypeOf(const Problem& problem);
EllipticKind ellipticKindOf(const Problem& problem);

}  // namespace wavebound
