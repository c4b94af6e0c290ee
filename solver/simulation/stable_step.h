#pragma once

#include <optional>
#include <stop_token>

#include "solver/base/errors.h"
#include "solver/problem/problem.h"

namespace wavebound {

/// The largest stable step on the problem's first mesh; nothing if all steps are stable. It meshes the domain
/// and finds an eigenvalue, so it takes a moment. Throws InputError or Cancelled.
std::optional<double> largestStableStep(const Problem& problem, const std::stop_token& stop = {});

std::string stabilityWarning(double step, double stable);

/// The error that ends a run whose steps were not stable.
InputError blowUp(double t, double stable);

}  // namespace wavebound
