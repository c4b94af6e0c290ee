#pragma once

#include <memory>
#include <string>
#include <vector>

#include "solver/problem/problem.h"
#include "solver/simulation/frame.h"
#include "solver/simulation/simulation.h"

namespace wavebound {

/// An eigenpair of −∇·(a∇φ) = λφ. The true eigenvalue of the same rank lies between `low` and `high`.
struct Mode {
  double lambda = 0;  ///< the computed λ_h; the angular frequency is its root
  double low = 0;     ///< NaN where a bound cannot be had, like the next
  double high = 0;
  std::vector<double> shape;  ///< at the display's points, with the largest value 1
};

struct Modes {
  std::vector<Mode> modes;  ///< by rising λ, each as often as it occurs
  std::shared_ptr<const DisplayMesh> display;
  std::shared_ptr<const Mesh> base;
  std::shared_ptr<const Layout> layout;  ///< of the base mesh, with open walls taken as free
  int unknowns = 0;
  double meshConstant = 0;           ///< C_T; NaN without lower bounds
  std::vector<std::string> reasons;  ///< why a bound is missing; a sentence each
  std::vector<std::string> notes;    ///< how the drum differs from the problem; a sentence each
};

/// The first modes on the problem's first mesh, without damping, with open walls taken as free and driven
/// walls at rest. Of the options it reads the threads, `smoothFrames`, `stop` and `onStage`. Throws
/// InputError or Cancelled.
Modes findModes(const Problem& problem, int count, const SimulationOptions& options = {});

}  // namespace wavebound
