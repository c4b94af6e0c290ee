#pragma once

#include "solver/enclosure/companion.h"
#include "solver/enclosure/companion_model.h"
#include "solver/system/corners.h"

namespace wavebound {

/// Chooses a companion's degree, mesh and steps.
class CompanionDesigner {
 public:
  /// The setting is on triangles, and must outlive this.
  CompanionDesigner(const Setting& setting, const EnclosureSettings& wishes, double end,
                    const Budget& budget);

  bool fixedByHand() const { return wishes_.degree || wishes_.steps; }

  /// A cheap design for a run whose finest mesh is this one, or the one that was fixed by hand. Throws
  /// InputError if that would not fit in memory.
  CompanionDesign first(const Cut& finest) const;

  struct Next {
    CompanionDesign design;
    Limit limit = Limit::none;  ///< what keeps it from the radius that is wanted
    double gain = 1;            ///< the predicted radius over the last
  };
  /// The cheapest design that is predicted to reach the radius, or else the best within the budget. The time
  /// part
  /// falls like k to the given order.
  Next next(const Companion& last, double wanted, double order) const;

 private:
  std::vector<double> firstNodes(int steps) const;

  const Setting& setting_;
  EnclosureSettings wishes_;
  double end_;
  Budget budget_;
  SingularCorners corners_;
};

}  // namespace wavebound
