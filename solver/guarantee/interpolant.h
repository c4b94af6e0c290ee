#pragma once

#include <array>
#include <span>
#include <vector>

#include "solver/formula/batch_evaluator.h"
#include "solver/guarantee/series.h"

namespace wavebound {

/// A formula on a box in x, y and t, as its interpolant at Chebyshev's points and a remainder. Series knows
/// no signs, so its remainders of low order are hundreds of times too large. Those of the interpolant are
/// not.
class Interpolant {
 public:
  /// Along each variable that the formula depends on.
  static constexpr int points = 16;

  /// Bounds the remainder. It leaves `ranges` on the box.
  /// With `everywhere`, it has its points along each side of the box that has a length.
  Interpolant(Ranges& ranges, Series& series, const Box& box, Interval times, bool everywhere = false);

  /// At least the largest difference between the two.
  double remainder() const { return remainder_; }
  int samples() const { return counts_[0] * counts_[1] * counts_[2]; }

  /// Computes the coefficients, which the functions below need. `less` is a polynomial of lower degree, at
  /// the points.
  void sample(const BatchEvaluator& formula, std::span<const double> less = {});
  std::vector<double> nodes(int axis) const;

  /// At least the largest absolute value of the interpolant, and of its mean over the times.
  double largest() const;
  double largestMean() const;
  /// The part of largest() from the terms beyond this degree in t.
  double beyondInTime(int degree) const;

  /// At least the formula's distance from the polynomials of this degree, on any cell or step of the box that
  /// has this reach. NaN if it has no value at a sample.
  double distanceInSpace(Point reach, int degree) const;
  double distanceInTime(double reach, int degree) const;

 private:
  std::array<Interval, 3> sides_;
  std::array<int, 3> counts_{};
  double remainder_ = 0;
  std::vector<double> coefficients_;  ///< of Tᵢ(x) Tⱼ(y) Tₗ(t), with i running fastest
};

}  // namespace wavebound
