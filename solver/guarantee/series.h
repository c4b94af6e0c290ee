#pragma once

#include <vector>

#include "solver/guarantee/ranges.h"

namespace wavebound {

/// How a formula varies within a reach around the points of a patch.
struct Variation {
  double slope = 0;      ///< the most that its linear part changes; infinite across a jump
  double remainder = 0;  ///< the most that it differs from a polynomial of the degree asked for
};

/// Bounds on the Taylor coefficients of a formula, at all points of a patch at once. The recurrences are
/// those of automatic differentiation, applied to absolute values.
class Series {
 public:
  static constexpr int highestDegree = 23;

  /// Both are for the patch that `ranges` enclosed last. A reach is half the extent of a cell or a step.
  Variation inSpace(const Ranges& ranges, Point reach, int degree);
  Variation inTime(const Ranges& ranges, double reach, int degree);

  /// In the units of Ranges::work.
  double work() const { return work_; }

  /// Element k bounds |dᵏ/dsᵏ g(p + s·d)|/k!, for p in the patch and d within the reach.
  using Bounds = std::array<double, highestDegree + 2>;

 private:
  Variation expand(const Ranges& ranges, const std::array<double, 3>& reach, unsigned variables, int degree);

  std::vector<Bounds> bounds_;
  double work_ = 0;
};

}  // namespace wavebound
