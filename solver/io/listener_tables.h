#pragma once

#include <span>
#include <string>

#include "solver/problem/problem.h"
#include "solver/simulation/frame.h"
#include "solver/simulation/modes.h"

namespace wavebound {

/// Lines of probes.csv, each with its line end.
std::string probeHeader(const Problem& problem);
std::string probeLine(double t, std::span<const double> values);

/// A row for each point of each cut.
std::string cutTable(const Problem& problem, const Frame& frame);

std::string modeTable(const Modes& modes);

}  // namespace wavebound
