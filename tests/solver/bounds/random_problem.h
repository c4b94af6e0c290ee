#pragma once

#include <random>

#include "solver/problem/problem.h"

namespace wavebound::testing {

/// A problem with a known solution, and all else at random. The seed chooses its family in turn.
class RandomProblem {
 public:
  /// A convex polygon with fixed walls; a square with walls of each kind; a jump in a; a singular corner. All
  /// but the first may have damping.
  static constexpr unsigned families = 4;

  RandomProblem(unsigned seed, Scheme scheme, EllipticKind estimator);

  Problem problem;
  std::string solution;  ///< a formula, since a problem with media cannot have `exact`

 private:
  void makeConvexPolygon();
  void makeWalls();
  void makeJump();
  void makeCorner();
  std::string damping();

  int pick(int count) { return static_cast<int>(random_() % count); }
  double between(double low, double high) { return low + (high - low) * pick(1'000'000) / 1e6; }
  std::string number(double low, double high);

  std::mt19937 random_;
};

}  // namespace wavebound::testing
