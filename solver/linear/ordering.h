#pragma once

#include "solver/linear/graph.h"

/// Orders of elimination that keep the factors sparse.
namespace wavebound {

std::vector<int> nestedDissection(const Graph& graph, Workers& workers);

/// It cannot be cancelled, and takes up to half a microsecond a vertex.
std::vector<int> minimumDegree(const Graph& graph, const Workers& workers);

}  // namespace wavebound
