#pragma once

#include <optional>

#include "solver/problem/problem.h"

namespace wavebound {

/// The parameter that sets the frequency of a source or of a driven wall: the first on which the rate of a
/// sine or a cosine of time depends, in f or in a wall's value.
std::optional<std::size_t> frequencyParameter(const Problem& problem);

/// The angular frequency that this parameter now gives.
double drivenFrequency(const Problem& problem, std::size_t parameter);

/// Sets that parameter, and widens its slider if need be. Throws InputError if no value gives this frequency.
void driveAt(Problem& problem, double angularFrequency);

/// Makes every wall take its value from the exact solution.
void driveWallsByExact(Problem& problem);

/// Takes the exact solution away, with the values that walls took from it.
void dropExact(Problem& problem);

}  // namespace wavebound
