#pragma once

#include "solver/enclosure/companion.h"

namespace wavebound {

/// Evaluates a companion at some fixed points of its domain, time after time.
class CompanionProbe {
 public:
  /// The companion must outlive it.
  CompanionProbe(const Companion& companion, std::span<const Point> points);

  std::vector<double> at(double t) const;

 private:
  const Companion& companion_;
  std::vector<int> cells_;
  std::vector<double> basis_;
};

}  // namespace wavebound
