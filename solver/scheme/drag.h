#pragma once

#include "solver/scheme/integrator.h"

namespace wavebound {

/// The estimators treat damping as a source: f − cV stands for f. This adds that drag to elliptic problems.
class Drag {
 public:
  /// The problem with the load f − z − c·velocity. Valid until the next call.
  EllipticProblem addTo(EllipticProblem problem);

 private:
  Vector z_;                 ///< z + I(cV), with the interpolant I
  PerSystem<Samples> rest_;  ///< I(cV) − cV, where c varies
};

}  // namespace wavebound
