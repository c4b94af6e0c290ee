#pragma once

#include <array>
#include <span>
#include <vector>

#include "solver/formula/batch_evaluator.h"
#include "solver/guarantee/series.h"

namespace wavebound {

/// formula(x[i], y[i], times[j]), with i running fastest.
std::vector<double> tabulate(const BatchEvaluator& formula, std::span<const double> x,
                             std::span<const double> y, std::span<const double> times);

/// A formula with the three ways to examine it: intervals, Taylor's series and samples.
struct Specimen {
  explicit Specimen(const Formula& formula) : ranges(formula), evaluator(formula) {}

  /// As tabulate(), and counts the work.
  std::vector<double> sample(std::span<const double> x, std::span<const double> y,
                             std::span<const double> times);
  /// So far, in enclosures of one node, of about 25 ns.
  double work() const { return ranges.work() + series.work() + sampling; }

  Ranges ranges;
  Series series;
  BatchEvaluator evaluator;
  double sampling = 0;
};

/// A formula on a box in x, y and t, as its interpolant at Chebyshev's points and a remainder. Series knows
/// no signs, so its remainders of low order are hundreds of times too large. Those of the interpolant are
/// not.
class Interpolant {
 public:
  /// Along each variable that the formula depends on.
  static constexpr int points = 16;

  /// Bounds the remainder, and leaves the specimen's ranges on the box. With `everywhere`, it has its points
  /// along each side of the box that has a length.
  Interpolant(Specimen& specimen, const Box& box, Interval times, bool everywhere = false);

  /// At least the largest difference between the two, and the parts of it that come from x, y and t.
  double remainder() const { return remainder_; }
  std::array<double, 3> remainders{};

  /// Computes the coefficients, which the functions below need, and returns the samples. `less` is a
  /// polynomial of lower degree, at the points.
  std::vector<double> sample(std::span<const double> less = {});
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
  Specimen& specimen_;
  std::array<Interval, 3> sides_;
  std::array<int, 3> counts_{};
  double remainder_ = 0;
  std::vector<double> coefficients_;  ///< of Tᵢ(x) Tⱼ(y) Tₗ(t), with i running fastest
};

}  // namespace wavebound
