#pragma once

#include "solver/enclosure/companion.h"
#include "solver/system/corners.h"

namespace wavebound {

/// Chooses a companion's degree, mesh and steps.
class CompanionDesigner {
 public:
  /// The setting is on triangles, and must outlive this.
  CompanionDesigner(const Setting& setting, const EnclosureSettings& wishes, double end);

  bool fixedByHand() const { return wishes_.degree || wishes_.steps; }

  /// A cheap design for a run whose finest mesh is this one, or the one that was fixed by hand. Throws
  /// InputError if that would not fit in memory.
  CompanionDesign first(const Cut& finest) const;

  struct Next {
    CompanionDesign design;
    std::string limit;  ///< what kept it from the radius that is wanted, if anything did
  };
  Next next(const Companion& last, double wanted) const;

 private:
  /// The most unknowns times steps that can be kept.
  static double mostValues();
  std::vector<double> firstNodes(int steps) const;

  const Setting& setting_;
  EnclosureSettings wishes_;
  double end_;
  SingularCorners corners_;
};

}  // namespace wavebound
