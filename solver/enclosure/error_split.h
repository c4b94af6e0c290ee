#pragma once

#include "solver/collocation/stage_space.h"
#include "solver/enclosure/distance.h"

namespace wavebound {

/// Splits a run's error in two by the semidiscrete solution S on its mesh, from the same start: U − S is the
/// time step's part and S − Z the mesh's. S is computed by collocation, with no bound on its own error.
class ErrorSplit {
 public:
  /// From U⁰ and V⁰. The system and the companion must outlive it.
  ErrorSplit(WaveSystem& system, const Companion& companion, const Vector& u, const Vector& v);

  struct Parts {
    double time, space;
  };
  /// For rising times. The meter is that of the system.
  Parts at(double t, const Vector& u, DistanceMeter& meter);

 private:
  WaveSystem& system_;
  std::vector<double> nodes_;
  std::size_t reached_ = 0;
  StageSource source_;
  Collocation collocation_;
  StepPolynomial step_;
};

}  // namespace wavebound
