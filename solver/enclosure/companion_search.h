#pragma once

#include "solver/enclosure/designer.h"

namespace wavebound {

/// The best companion so far, and why there will be no better one, if there will not.
struct BestCompanion {
  std::shared_ptr<const Companion> companion;
  std::string obstacle;
};

/// Computes one companion after another, each designed from the indicators of the last.
class CompanionSearch {
 public:
  /// The radius that would make the band narrow enough, judged with the help of a new companion.
  using WantedRadius = std::function<double(const Companion&)>;
  using Report = std::function<void(const std::string&)>;

  CompanionSearch(const Setting& setting, const EnclosureSettings& wishes, double end, Report report);

  const BestCompanion& best() const { return best_; }
  int passes() const { return passes_; }
  bool fixedByHand() const { return designer_.fixedByHand(); }

  /// Goes on from a companion of the same problem.
  void resume(BestCompanion kept);
  /// With the first companion, for a run whose finest mesh is this one.
  void begin(const Cut& finest, const WantedRadius& wanted);
  /// Computes one more companion, or finds the obstacle.
  void improve(double radius, const WantedRadius& wanted);

 private:
  std::shared_ptr<const Companion> solve(const CompanionDesign& design, const WantedRadius& wanted);

  Setting setting_;
  bool quadrilaterals_;
  int maxDofs_;
  CompanionDesigner designer_;
  Report report_;
  BestCompanion best_;
  std::shared_ptr<const Companion> last_;
  double auditedFor_ = std::numeric_limits<double>::infinity();  ///< the radius wanted of the last one
  int passes_ = 0;
  int fruitless_ = 0;  ///< passes in a row that hardly narrowed the band
};

}  // namespace wavebound
