#pragma once

#include "solver/problem/time_grid.h"
#include "solver/scheme/discretization.h"

/// The bounds know the data only at quadrature points. These checks warn where that is too little.
namespace wavebound {

/// A warning if the mesh is too coarse for the datum with this name at time t.
std::optional<std::string> checkResolutionInSpace(const std::string& name, const Formula& datum,
                                                  const Discretization& mesh, double t);

/// A warning if some step is too long for the source.
std::optional<std::string> checkResolutionInTime(const Setting& setting, const TimeGrid& grid);

}  // namespace wavebound
