#pragma once

#include <vector>

#include "solver/problem/problem.h"

namespace wavebound {

/// What is compared, in the order of `comparisonNames`.
enum class Comparison { kept, estimators, schemes, degrees, sweep };

/// The problem with each estimator, scheme or degree that it can take. Only for those three.
std::vector<Problem> familyOf(const Problem& problem, Comparison comparison);

/// Drops what the problem's scheme does not take, as the forms do when it is chosen.
void fitToScheme(Problem& problem);

}  // namespace wavebound
