#pragma once

#include "ui/run/snapshot.h"

namespace wavebound {

/// For each layer, the top of a colour bar that moves as seldom as it can during a run.
class SteadyRanges {
 public:
  /// Takes in a frame of the run. A range is left alone until it is clearly too small, and then gets room to
  /// grow.
  void follow(const Extents& frame);
  /// Takes in the largest extents that are to come, as a scout has seen them.
  void foresee(const Extents& run);

  /// `whole`: up to the highest peak. Otherwise a narrow peak may saturate, so that a wave stays vivid after
  /// it has spread.
  double limitOf(Layer layer, bool whole) const;

 private:
  struct Limits {
    double vivid = 0;
    double whole = 0;
  };

  std::map<Layer, Limits> limits_;
};

}  // namespace wavebound
