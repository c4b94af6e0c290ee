#include "solver/scheme/stiff_leaps.h"

#include <algorithm>
#include <cmath>

#include "solver/collocation/gauss.h"
#include "solver/linear/elimination.h"

namespace wavebound {

StiffLeaps::StiffLeaps(WaveSystem& system, double crossingTime)
    : system_(system),
      source_(system),
      collocation_(system,
                   std::make_shared<const Elimination>(*system.matrices().mass.pattern, system.workers())),
      leap_(8 * crossingTime) {}

double StiffLeaps::absorbedInLeap(double length) const {
  if (!system_.absorbs()) return 0;
  double power = 0;
  Vector v = system_.space.zero();
  for (int stage = 0; stage < stageCount; ++stage) {
    for (int i = 0; i < system_.space.unknowns(); ++i) v[i] = collocation_.v()[i][stage];
    power += gaussMethod().weights[stage] * quadraticForm(*system_.matrices().damping, v, system_.workers());
  }
  return length * power;
}

// Leaps are the step over a power of two, so that few lengths need factors.
double StiffLeaps::advance(const TimeSpan& span, Vector& u, Vector& v) {
  constexpr double tolerance = 1e-5;
  constexpr double shortest = 0x1p-24;
  double share = std::exp2(std::clamp(std::floor(std::log2(leap_ / span.k) + 1e-9), -24.0, 0.0));
  double absorbed = 0;
  collocation_.start(u, v);
  for (double done = 0; done < 1;) {
    const double t = span.t - (1 - done) * span.k;
    source_.moveTo(t, share * span.k);
    collocation_.advance(t, share * span.k, source_.loads());
    largest_ = std::max(largest_, collocation_.norms().z);
    const double excess = std::sqrt(collocation_.norms().topOfZ / largest_) / tolerance;
    if (excess > 1 && share > shortest) {
      share /= 2;
      collocation_.start(u, v);
      continue;
    }
    u = collocation_.lastZ();
    v = collocation_.lastV();
    absorbed += absorbedInLeap(share * span.k);
    done += share;
    if (!(excess > std::exp2(-stageCount)) && share < 1 && std::fmod(done, 2 * share) == 0) share *= 2;
  }
  leap_ = share * span.k;
  return absorbed;
}

}  // namespace wavebound
