#pragma once

#include <functional>

#include "solver/guarantee/interpolant.h"
#include "solver/guarantee/jumps.h"
#include "solver/problem/wave_data.h"

namespace wavebound {

/// The formula along a straight edge, with x for the share of the way.
Formula alongEdge(const Formula& formula, Point from, Point to);

/// Bounds the difference between a formula in x and t, for x from 0 to 1, and a polynomial.
class EdgeMiss {
 public:
  explicit EdgeMiss(const Formula& formula) : formula_(formula) {}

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
  Specimen formula_;
};

/// A straight piece of a wall, with the domain on its left. It may be a single point.
struct WallPiece {
  Point from;
  Point to;
  Point normal;  ///< outwards, of length 1
};

/// The largest absolute value of a WallCondition lies between `found` and `bound`.
struct WallMiss {
  double found = 0;
  double bound = 0;
  Event at;
};

/// From t = 0 to `end`. The search stops when the two are close, or the bound is below `small`.
WallMiss largestOnWall(const WallCondition& condition, std::span<const WallPiece> pieces, double end,
                       double small, const std::stop_token& stop);

}  // namespace wavebound
