#pragma once

#include <vector>

#include "solver/fem/point_values.h"
#include "solver/scheme/integrator.h"
#include "solver/simulation/frame.h"

namespace wavebound {

/// Records U at a problem's probes and along its cuts.
class Listeners {
 public:
  static constexpr int pointsPerCut = 401;

  /// Throws InputError for a probe outside the domain, or a cut that misses it.
  Listeners(const Problem& problem, const Mesh& base);

  /// Is shown each step; step 0 begins afresh.
  void listen(const Step& step);

  const std::vector<double>& probes() const { return probes_; }
  const std::vector<double>& peaks() const { return peaks_; }
  std::vector<CutProfile> cuts() const;

 private:
  std::size_t probeCount_;
  std::vector<Point> points_;  ///< the probes, and then each cut
  PerSystem<PointValues> evaluators_;
  std::vector<double> values_, probes_, peaks_;
  std::vector<double> integrals_;  ///< ∫U² dt, by the trapezoidal rule
  double time_ = 0;
};

}  // namespace wavebound
