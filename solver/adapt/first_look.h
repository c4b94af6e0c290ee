#pragma once

#include "solver/problem/time_grid.h"
#include "solver/system/run_mesh.h"

/// Indicators know the data only at quadrature points. These quick searches tell a first plan where to look.
namespace wavebound {

/// A crest or a dip of the datum at time t that fits between the nodes.
std::optional<Point> findUnresolvedPlace(const Formula& datum, const RunMesh& mesh, double t);

/// The times at which the source is likeliest to be too narrow for a mesh.
std::vector<double> timesToCheckSource(const Setting& setting, double end);

/// Whether some step is too long for the source.
bool stepsMissSource(const Setting& setting, const TimeGrid& grid);

}  // namespace wavebound
