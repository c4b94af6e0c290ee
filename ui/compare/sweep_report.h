#pragma once

#include "solver/io/sweep.h"
#include "ui/compare/measures.h"
#include "ui/plot/chart.h"

namespace wavebound {

/// A sweep of one setting or two. Run i·m + j has the first one's value i and the second one's value j of m.
struct SweepResults {
  std::span<const Variation> variations;
  const std::vector<SetRun>& runs;
  QString label;  ///< of the first setting

  std::size_t curveCount() const { return variations.size() > 1 ? variations[1].values.size() : 1; }
  /// The first setting's value, or its position if some are no numbers.
  double abscissaOf(std::size_t run) const;

  /// The measure against the first setting, with a curve for each value of the second.
  Chart chart(const Measure& measure, bool logarithmic) const;
  std::string csv() const;
  std::string latex(const Measure& measure) const;
};

}  // namespace wavebound
