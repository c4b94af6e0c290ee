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

  /// The mesh on which a system's functions are drawn, and the values of one of them there.
  std::shared_ptr<const DisplayMesh> displayOf(const SystemPtr& system);
  std::vector<double> draw(const SystemPtr& system, const Vector& function);

 private:
  class Lattice;
  const Lattice& latticeOf(const SystemPtr& system, int addedDegree = 0);

  bool smooth_;
  PerSystem<Lattice> lattices_;
};

}  // namespace wavebound
