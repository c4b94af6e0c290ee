#pragma once

#include "solver/bounds/bound.h"

namespace wavebound {

/// Sets the declared terms of a run's first row to 0, but for those that may stay empty.
void startTerms(const BoundDeclaration& declaration, HistoryRow& row);

/// Sets `bound` and `bound_sharp` to the weighted sums of their declared terms.
void addUpTotals(const BoundDeclaration& declaration, const InitialErrors& initial, HistoryRow& row);

/// The paper's formula is proved for fixed walls and no damping only, and can fall below the error elsewhere.
/// There a guaranteed `bound` is the larger of that formula and `bound_sharp`.
void raiseToSharpBound(HistoryRow& row);

}  // namespace wavebound
