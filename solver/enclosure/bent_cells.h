#pragma once

#include "solver/fem/space.h"

namespace wavebound {

/// On a quadrilateral that is no parallelogram, a function v of the space is no polynomial, and a rule on
/// triangles gets ‖v − Z‖ wrong. With any polynomial P that the rule can square, it does so by at most
///   e(v) = ‖v − P‖ + the rule's norm of v − P.
class BentCells {
 public:
  /// For a rule on triangles of twice this degree. The space must outlive it.
  BentCells(const Space& space, int degree);

  /// The rule's points on one cell, with their weights, and where the solver takes them to be in the
  /// reference cell.
  struct Points {
    std::vector<Point> positions, places;
    std::vector<double> weights;
  };
  void add(int cell, const Points& points);

  /// At least e(v), and e(v)/‖v‖ for every v.
  double errorOf(const Vector& v) const;
  double relativeError() const { return relativeError_; }

 private:
  const Space& space_;
  int degree_;
  std::vector<std::pair<int, std::vector<double>>> grams_;  ///< of cells; each at least e²
  double relativeError_ = 0;
};

}  // namespace wavebound
