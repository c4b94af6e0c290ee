#pragma once

#include <array>
#include <vector>

#include "solver/guarantee/ranges.h"

namespace wavebound {

/// Bounds on the Taylor coefficients of a formula, at all points of a patch at once. The recurrences are
/// those of automatic differentiation, applied to absolute values.
class Series {
 public:
  static constexpr int highestDegree = 23;

  /// Element j is at least the distance, in the maximum norm, from the polynomials of degree j.
  using Distances = std::array<double, highestDegree + 1>;

  /// On any cell or step within the patch that `ranges` enclosed last, whose box is at most twice the reach.
  /// Those beyond `degree` repeat it.
  Distances inSpace(const Ranges& ranges, Point reach, int degree);
  Distances inTime(const Ranges& ranges, double reach, int degree);

  /// In the units of Ranges::work.
  double work() const { return work_; }

  /// Element k bounds |dᵏ/dsᵏ g(p + s·d)|/k!, for p in the patch and d within the reach.
  using Bounds = std::array<double, highestDegree + 3>;

 private:
  Bounds expand(const Ranges& ranges, const std::array<double, 3>& reach, unsigned variables, int order);

  std::vector<Bounds> bounds_;
  double work_ = 0;
};

}  // namespace wavebound
