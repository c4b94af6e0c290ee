#pragma once

#include "app/arguments.h"
#include "app/terminal.h"
#include "solver/base/os.h"
#include "solver/io/problem_file.h"
#include "solver/simulation/simulation.h"

/// What several commands read from their arguments.
namespace wavebound::cli {

std::filesystem::path fileOf(const Arguments& arguments);
std::filesystem::path outOf(const Arguments& arguments);

/// Applies --set, and reports the notes of the import.
OpenedProblem openWithNotes(const Arguments& arguments);
/// Also reports every fault, the last by throwing it.
Problem openSoundProblem(const Arguments& arguments);

SimulationOptions solverOptions(const Arguments& arguments, const os::Interruption& interruption,
                                Progress& progress);

}  // namespace wavebound::cli
