#pragma once

#include <stop_token>
#include <string>

#include "solver/problem/problem.h"

namespace wavebound {

class ProbeRecord;

/// CSV tables, with the names that `problem` gives. The first is the command line's probes.csv.
std::string signalTable(const Problem& problem, const ProbeRecord& record, const std::stop_token& stop);
std::string spectrumTable(const Problem& problem, const ProbeRecord& record, const std::stop_token& stop);

}  // namespace wavebound
