#pragma once

#include "solver/fem/rules.h"
#include "solver/guarantee/clearing.h"
#include "solver/guarantee/series.h"

namespace wavebound {

/// What the rule misses on one cell during one step, as a root mean square.
struct Finding {
  double missed = 0;    ///< by comparison with finer rules
  double doubt = 0;     ///< what those may miss in turn
  double meanFree = 0;  ///< the part of their sum that has mean zero
  bool final = false;   ///< a smaller tolerance would not help
  Point place;
  double t = 0;
};

/// Cuts a cell and a step into pieces, until intervals show that a fine rule sees the formula on each of
/// them. The mean and the variance that result are compared with those that the solver's rule gives.
class Inspector {
 public:
  Inspector(const Formula& formula, const Sampling& sampling);

  Finding inspect(const Patch& whole, double tolerance);

  /// The share with which a miss of mean zero counts, on a cell and a step of these sizes.
  double discount(double diameter, double step) const;

  Ranges ranges;
  Series series;
  double work() const { return ranges.work() + series.work() + sampled_; }

 private:
  struct Piece {
    Patch patch;
    double share = 1;      ///< of the whole
    double deviation = 0;  ///< from what its rule integrates exactly
    int cutsInSpace = 0;
    int cutsInTime = 0;
    bool smooth = false;
    bool cutTime = false;  ///< next
    bool atPole = false;

    /// Among the unbounded, the smallest goes first.
    std::pair<double, double> urgency() const { return {share * deviation * deviation, -share}; }
    bool operator<(const Piece& other) const { return urgency() < other.urgency(); }
  };
  struct Rule {
    CellRule cell;
    LineRule step;
  };
  struct Moments;

  Rule makeRule(CellType type, int degree, int pointsPerStep) const;
  Piece assess(Piece piece);
  std::vector<Piece> cut(const Piece& piece);
  void integrate(const Patch& patch, double share, const Rule& rule, Moments& moments);

  Response response_;
  Rule used_;
  Rule fine_;
  Rule crude_;
  double sampled_ = 0;
};

}  // namespace wavebound
