#pragma once

#include "solver/simulation/frame.h"
#include "solver/simulation/run.h"

namespace wavebound {

/// Makes the pictures of a run's steps.
class FrameMaker {
 public:
  /// See SimulationOptions::smoothFrames.
  explicit FrameMaker(bool smooth);
  ~FrameMaker();

  /// Of the run's last step, which must have kept its shares.
  std::shared_ptr<Frame> make(const Run& run);

 private:
  class Lattice;
  bool smooth_;
  PerSystem<Lattice> lattices_;
};

}  // namespace wavebound
