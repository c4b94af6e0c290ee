#pragma once

#include <filesystem>
#include <string>

namespace wavebound::testing {

/// Solves a problem, and says where its history first leaves the .csv beside it. Empty if it never does.
/// Without Qt, so that it also runs on systems for which we have only the solver.
std::string departureFromReference(const std::filesystem::path& problemFile);

}  // namespace wavebound::testing
