#pragma once

#include "solver/scheme/integrator.h"

namespace wavebound {

/// The estimators treat damping as a source: f − cV stands for f. This adds that drag to elliptic problems.
class Drag {
 public:
  /// The problem with the load f − z − c·velocity. Valid until the next call.
  EllipticProblem addTo(EllipticProblem problem);

  /// I(cV) − cV of the last problem, on its mesh or a finer one, if the time terms are to count it. They do
  /// with an estimator that guarantees damping; the others make do with I(cV), which needs no quadrature.
  DataSum restOn(const SystemPtr& system);

 private:
  Vector z_;                 ///< z + I(cV), with the interpolant I
  PerSystem<Samples> rest_;  ///< I(cV) − cV, where c varies
  SystemPtr system_;         ///< of the last problem, like V; null unless the rest counts
  Vector velocity_;
  Samples finerRest_;
};

}  // namespace wavebound
