#pragma once

#include "solver/collocation/collocation.h"
#include "solver/collocation/stage_space.h"

namespace wavebound {

/// Integrates a system in which a few tiny cells ring far faster than the rest. Collocation keeps their modes
/// stable without following their phase, and its leaps are halved until what they do not follow is 10⁻⁵ of U
/// in L².
class StiffLeaps {
 public:
  /// `crossingTime` is about what a wave takes from one node to the next.
  StiffLeaps(WaveSystem& system, double crossingTime);

  /// Takes U and V through the step, and returns ∫C(V, V) dt.
  double advance(const TimeSpan& span, Vector& u, Vector& v);

 private:
  double absorbedInLeap(double length) const;

  WaveSystem& system_;
  StageSource source_;
  Collocation collocation_;
  double leap_;
  double largest_ = 0;  ///< of ‖U‖²
};

}  // namespace wavebound
