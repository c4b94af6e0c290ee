#pragma once

#include "solver/guarantee/clearing.h"
#include "solver/problem/time_grid.h"
#include "solver/system/wave_system.h"

namespace wavebound {

/// Clears the source through one pass, a stretch of steps ahead at a time. The bound only grows, so what is
/// small beside it now stays small.
class SourceWatch {
 public:
  /// An impulse of norm 1 moves the solution by at most its age, and never by more than `lever`.
  SourceWatch(const RunMesh& first, const TimeGrid& grid, double lever, Response response);

  /// What quadrature has missed, if it can have moved the solution at step n by more than `allowed`.
  std::optional<Unseen> check(int n, const RunMesh& mesh, double allowed);

 private:
  /// Impulses, each at the start of its stretch.
  struct Missed {
    double weight = 0;
    double moment = 0;  ///< Σ weight·time
  };

  double effectOf(const Missed& missed, int n) const;
  Missed with(double weight, int from) const;
  Unseen search(int from, int count, double target, double effort);
  void clearAhead(int n, double allowed);

  const Setting& setting_;
  const TimeGrid grid_;
  double lever_;
  Response response_;
  double negligible_;

  std::shared_ptr<const Mesh> mesh_;
  std::optional<Clearing> clearing_;
  int meshSince_ = 0;
  int covered_ = 0;  ///< the last step that `missed_` includes
  int stretch_ = 4;
  double effortLeft_ = 3;
  Missed missed_;
  Unseen heaviest_;
};

}  // namespace wavebound
