#pragma once

#include <functional>
#include <span>
#include <vector>

#include "solver/formula/batch_evaluator.h"
#include "solver/geometry/point.h"
#include "solver/guarantee/ranges.h"
#include "solver/guarantee/series.h"

namespace wavebound {

/// The formula along a straight edge, with x for the share of the way.
Formula alongEdge(const Formula& formula, Point from, Point to);

/// Bounds the difference between a formula in x and t, for x from 0 to 1, and a polynomial.
class EdgeMiss {
 public:
  explicit EdgeMiss(const Formula& formula) : ranges_(formula), evaluator_(formula) {}

  /// Its values for each t in turn at each x. Its degree is below 16 in both.
  using Polynomial = std::function<std::vector<double>(std::span<const double> x, std::span<const double> t)>;

  struct Bounds {
    double largest = 0;  ///< infinite if there is no bound
    double mean = 0;     ///< of the absolute mean over the times, at any x
    double inTime = 0;   ///< about the part of the first that shorter times would remove
  };

  /// `degree` is the polynomial's in t. A remainder below `negligible` is not looked into.
  Bounds during(Interval times, const Polynomial& polynomial, int degree, double negligible);

 private:
  Ranges ranges_;
  BatchEvaluator evaluator_;
  Series series_;
};

}  // namespace wavebound
