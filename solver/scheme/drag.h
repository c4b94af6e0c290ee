#pragma once

#include "solver/scheme/integrator.h"

namespace wavebound {

/// The estimators treat damping as a source: f − cV stands for f. This adds that drag to elliptic problems.
class Drag {
 public:
  /// The problem with the load f − z − c·velocity. Valid until the next call.
  EllipticProblem addTo(EllipticProblem problem);

 private:
  /// For a c that varies, cV = I(cV) − rest, with the interpolant I.
  struct Split {
    Vector c;         ///< at each unknown
    Support support;  ///< of the rest: the cells in or next to which c varies
    Samples rest;
    explicit Split(const WaveSystem& system);
  };

  PerSystem<Split> split_;
  Vector z_;  ///< z + I(cV)
};

}  // namespace wavebound
