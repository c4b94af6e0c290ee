#pragma once

#include <array>
#include <string>
#include <vector>

#include "solver/problem/problem.h"

namespace wavebound {

/// The parts of a loaded mesh that have a label, which is a number or a name. If there is no such label, an
/// InputError with `key` as its place lists those that there are.
std::vector<std::array<int, 2>> labelledEdges(const Domain& domain, const std::string& label,
                                              const std::string& key);
std::vector<int> labelledCells(const Domain& domain, const std::string& label, const std::string& key);

}  // namespace wavebound
