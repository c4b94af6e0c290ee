#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "solver/simulation/run_set.h"

namespace wavebound {

constexpr int mostRunsOfSweep = 10'000;

/// A key of the problem file, and the values that a sweep gives it, each as --set would take it.
struct Variation {
  std::string key;
  std::vector<std::string> values;
};

/// Reads each "KEY=A,B,C" or "KEY=LOW:HIGH:COUNT". Throws InputError, also if there would be too many runs.
std::vector<Variation> parseVariations(std::span<const std::string> texts);

/// One combination of values.
struct SweepRun {
  std::vector<std::string> values;  ///< one for each variation
  std::optional<Problem> problem;   ///< none if its key cannot take one of the values
  std::optional<RunOutcome> outcome;
};

/// Every combination, with the last variation changing fastest. One that makes no problem has its outcome
/// already. Throws InputError if none does.
std::vector<SweepRun> planSweep(const Problem& problem, std::span<const Variation> variations);

}  // namespace wavebound
