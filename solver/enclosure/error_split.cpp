#include "solver/enclosure/error_split.h"

namespace wavebound {

ErrorSplit::ErrorSplit(WaveSystem& system, const Companion& companion, const Vector& u, const Vector& v)
    : system_(system),
      nodes_{0},
      source_(system),
      collocation_(system,
                   std::make_shared<const Elimination>(*system.matrices().mass.pattern, system.workers())) {
  // The companion's steps follow the wave, but S also rings at the mesh's own frequencies. So they are cut
  // until they follow most of those too, within reason.
  constexpr double mostCuts = 6;
  const Vector masses = diagonal(system.matrices().mass);
  const Vector springs = diagonal(system.matrices().stiffness);
  double meanSquare = 0;
  for (int i = 0; i < system.space.unknowns(); ++i)
    meanSquare += springs[i] / masses[i] / system.space.unknowns();
  const std::vector<double>& ends = companion.design.nodes;
  for (std::size_t n = 1; n < ends.size(); ++n) {
    const int cuts =
        static_cast<int>(std::min(std::ceil(std::sqrt(meanSquare) * (ends[n] - ends[n - 1]) / 5), mostCuts));
    for (int cut = 1; cut <= cuts; ++cut)
      nodes_.push_back(std::lerp(ends[n - 1], ends[n], static_cast<double>(cut) / cuts));
  }
  collocation_.start(u, v);
}

ErrorSplit::Parts ErrorSplit::at(double t, const Vector& u, DistanceMeter& meter) {
  for (; reached_ == 0 || (nodes_[reached_] < t && reached_ + 1 < nodes_.size()); ++reached_) {
    const double k = nodes_[reached_ + 1] - nodes_[reached_];
    source_.moveTo(nodes_[reached_], k);
    collocation_.advance(nodes_[reached_], k, source_.loads());
    step_ = collocation_.polynomial();
  }
  const Vector s = step_.at((t - nodes_[reached_ - 1]) / (nodes_[reached_] - nodes_[reached_ - 1]));
  const double time = quadraticForm(system_.matrices().mass, combination(1, u, -1, s), system_.workers());
  return {std::sqrt(std::abs(time)), meter.distance(s, t).root()};
}

}  // namespace wavebound
