#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "solver/estimators/constants.h"
#include "solver/problem/problem.h"

namespace wavebound {

/// How an adaptive run ended.
struct AdaptOutcome {
  bool met = false;
  std::string reason;  ///< why the tolerance was missed
  int passes = 0;      ///< runs over the time interval, the trial ones too
};

/// What holds for a run as a whole, so far.
struct RunInfo {
  std::vector<std::string> reasons;   ///< why the bounds are only estimates; a sentence each
  std::vector<std::string> warnings;  ///< only ever appended to
  std::vector<Point> reentrantCorners;
  Constants constants;
  EllipticKind elliptic = EllipticKind::residual;
  int steps = 0;  ///< the number of the last row
  double endTime = 0;
  double largestDiameter = 0;         ///< h of the current mesh
  std::int64_t work = 0;              ///< the unknowns of every step solved, in trial runs too
  std::optional<AdaptOutcome> adapt;  ///< set when an adaptive run has finished

  bool guaranteed() const { return reasons.empty(); }
};

}  // namespace wavebound
