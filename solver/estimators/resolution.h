#pragma once

#include "solver/problem/time_grid.h"
#include "solver/system/run_mesh.h"

/// The bounds know the data only at quadrature points. These checks warn where that is too little.
namespace wavebound {

/// A crest or a dip of the datum at time t that fits between the nodes.
std::optional<Point> findUnresolvedPlace(const Formula& datum, const RunMesh& mesh, double t);

/// The times at which the source is likeliest to be too narrow for a mesh.
std::vector<double> timesToCheckSource(const Setting& setting, double end);

/// Throws InputError if a search finds a ≤ 0 in the domain.
void requirePositiveBetweenSamples(const Setting& setting);

/// A warning if the mesh is too coarse for the datum with this name at time t.
std::optional<std::string> checkResolutionInSpace(const std::string& name, const Formula& datum,
                                                  const RunMesh& mesh, double t);

/// A warning if some step is too long for the source.
std::optional<std::string> checkResolutionInTime(const Setting& setting, const TimeGrid& grid);

}  // namespace wavebound
