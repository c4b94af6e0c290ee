#pragma once

#include "solver/enclosure/designer.h"

namespace wavebound {

/// The best companion so far, and why there will be no better one, if there will not.
struct BestCompanion {
  std::shared_ptr<const Companion> companion;
  std::string obstacle;
  bool outOfBudget = false;  ///< the obstacle is only that the search was modest
  std::vector<Attempt> attempts;
};

/// Computes one companion after another, each designed from the indicators of the last.
class CompanionSearch {
 public:
  /// What a companion shows about the radius that would make the band narrow enough, and whether it has that.
  struct Need {
    double radius = 0;
    bool met = false;
  };
  using Judge = std::function<Need(const Companion&)>;
  using Report = std::function<void(const std::string&)>;

  CompanionSearch(const Setting& setting, const EnclosureSettings& wishes, double end, bool modest,
                  Report report);

  const BestCompanion& best() const { return best_; }
  int passes() const { return passes_; }
  bool fixedByHand() const { return designer_.fixedByHand(); }

  /// Goes on from a companion of the same problem.
  void resume(BestCompanion kept);
  /// With the first companion, for a run whose finest mesh is this one.
  void begin(const Cut& finest, const Judge& judge);

  /// Goes on until the need is met or there is an obstacle, or with `once` until one companion is better.
  void narrow(const Judge& judge, bool once);

 private:
  void solve(const CompanionDesign& design, const Judge& judge);
  void stopAt(Limit limit);

  Setting setting_;
  bool quadrilaterals_;
  bool modest_;
  Budget budget_;
  CompanionDesigner designer_;
  Report report_;
  BestCompanion best_;
  std::shared_ptr<const Companion> last_;
  double auditedFor_ = std::numeric_limits<double>::infinity();  ///< the radius wanted of the last one
  int passes_ = 0;
};

}  // namespace wavebound
