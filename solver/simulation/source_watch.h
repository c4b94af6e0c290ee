#pragma once

#include "solver/guarantee/clearing.h"
#include "solver/problem/time_grid.h"
#include "solver/system/wave_system.h"

namespace wavebound {

/// Clears the source through one pass, a stretch of steps ahead at a time. The bound only grows, so what is
/// small beside it now stays small.
class SourceWatch {
 public:
  /// How far the solution may be moved by what quadrature misses.
  struct Allowance {
    double measured = 0;  ///< by what has been found
    double feared = 0;    ///< by that and by all that could not be ruled out
  };

  /// An impulse of norm 1 moves the solution by at most its age, and never by more than `lever`.
  SourceWatch(const RunMesh& first, const TimeGrid& grid, double lever, Response response);

  /// What quadrature has missed, if it can have moved the solution at step n by more than is allowed.
  std::optional<Unseen> check(int n, const RunMesh& mesh, Allowance allowed);

 private:
  /// Impulses, each at the start of its stretch.
  struct Missed {
    double weight = 0;
    double moment = 0;  ///< Σ weight·time

    Missed with(double more, double time) const { return {weight + more, moment + more * time}; }
  };

  /// Steps whose weight a longer search may lower.
  struct Unfinished {
    std::shared_ptr<const Mesh> mesh;
    int pointsPerStep = 0;
    int from = 0;
    int count = 0;
    double weight = 0;
  };

  Sampling samplingOn(const Mesh& mesh, int pointsPerStep) const;
  std::vector<double> nodesOf(int from, int count) const;
  double effectOf(const Missed& missed, int n) const;
  bool fits(const Unseen& more, int from, int to, Allowance allowed) const;
  Unseen search(int from, int count, double target, double effort);
  void clearAhead(int n, Allowance allowed);
  void keepForLater(Unfinished stretch);
  bool searchAgain();

  const Setting& setting_;
  const TimeGrid grid_;
  double lever_;
  Response response_;
  double negligible_;

  std::shared_ptr<const Mesh> mesh_;
  int pointsPerStep_ = 0;
  std::optional<Clearing> clearing_;
  int meshSince_ = 0;
  int covered_ = 0;  ///< the last step that the sums include
  int stretch_ = 4;
  double effortLeft_ = 2;
  double reserve_ = 12;                 ///< further effort, spent only to save the guarantee
  std::vector<Unfinished> unfinished_;  ///< the heaviest few
  Missed measured_;
  Missed feared_;
  Unseen heaviest_;
};

}  // namespace wavebound
