#pragma once

#include "solver/guarantee/cell_groups.h"
#include "solver/guarantee/inspection.h"

namespace wavebound {

/// An upper estimate of what the samples of one formula miss, which falls as the search goes on. Space and
/// time are tiled by blocks: a group of cells during a stretch of steps. The heaviest block is halved, or
/// inspected if it is one cell during one step.
class Search {
 public:
  /// Without `groups` the formula is one of t alone, and without times one of x and y alone.
  Search(Inspector& inspector, CellGroups* groups, const Sampling& sampling);

  double weight() const { return weight_; }

  /// The part of the weight that no further search removes.
  double settledWeight() const { return settledWeight_; }
  bool canAdvance() const { return !open_.empty() && weight_ > 1.02 * settledWeight_; }

  /// Takes about a quarter as many blocks as there are, but does no more than this work.
  void advance(double work, const std::stop_token& stop);

  /// Where most of the weight is.
  Unseen describe() const;

 private:
  struct Stretch {
    int begin = 0;
    int end = 0;
    double longestStep = 0;
    int firstHalf = 0;
  };
  struct Block {
    int group = 0;
    int stretch = 0;
    int lead = 0;         ///< the halvings of space, less twice those of time
    double density = 0;   ///< the root mean square of what is missed, at most
    double meanFree = 0;  ///< the part of it that has mean zero on each cell and step
    double urgency = 0;
    bool cutTime = false;  ///< next
    bool inTime = false;
    std::optional<Finding> finding;
    int depth = 0;

    bool operator<(const Block& other) const {
      return std::pair(urgency, depth) < std::pair(other.urgency, other.depth);
    }
  };

  /// Integrals over space.
  struct Sums {
    double density = 0;
    double squaredDensity = 0;
    double squaredMeanFree = 0;

    void operator+=(const Sums& other) {
      density += other.density;
      squaredDensity += other.squaredDensity;
      squaredMeanFree += other.squaredMeanFree;
    }
  };

  void addStretch(int begin, int end);
  Interval timesOf(int stretch) const;
  double durationOf(int stretch) const { return times_.empty() ? 1 : timesOf(stretch).width(); }
  double areaOf(int group) const { return groups_ != nullptr ? (*groups_)[group].area : 1; }
  Patch patchOf(const Block& block) const;
  bool canCutSpace(const Block& block) const {
    return groups_ != nullptr && !(*groups_)[block.group].isOneCell();
  }
  bool canCutTime(const Block& block) const;

  Block assess(Block block);
  void keep(Block block, bool settled);
  void refine(Block block);
  double integrate(std::vector<Sums> sums) const;
  void addUp();

  Inspector& inspector_;
  CellGroups* groups_;
  std::span<const double> times_;
  Response response_;
  int degreeInSpace_;
  int degreeInTime_;
  std::vector<Stretch> stretches_;
  std::vector<Block> open_;  ///< a heap
  std::vector<Block> settled_;
  double weight_ = 0;
  double settledWeight_ = 0;
};

}  // namespace wavebound
