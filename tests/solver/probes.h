#pragma once

#include <complex>
#include <vector>

#include "solver/simulation/simulation.h"

namespace wavebound::testing {

/// U at a point, from the flat triangles that draw it.
double valueAt(const Frame& frame, Point point);

/// The picture of the last step.
std::shared_ptr<const Frame> lastFrame(const Problem& problem);

struct SteadyWave {
  std::vector<std::complex<double>> amplitudes;  ///< U ≈ Re(amplitude · exp(−iωt)) at each point
  HistoryRow last;
};

/// The least-squares fit over the last period of a run on a fixed mesh.
SteadyWave steadyWave(const Problem& problem, double omega, const std::vector<Point>& points);

}  // namespace wavebound::testing
