#pragma once

#include "solver/guarantee/weights.h"
#include "solver/system/setting.h"

namespace wavebound {

/// Whether the problem that is solved is the one that the user wrote.
struct Statement {
  /// Throws InputError if `exact` is far from meeting a wall's condition before the end time.
  Statement(const Problem& problem, const Setting& setting, double end);

  std::vector<std::string> reasons;  ///< why it may not be; neither bounds nor band are guaranteed then
  std::optional<std::string> warning;

  /// The most by which `exact` differs from the solution up to this time, for its trace on the fixed walls.
  double offset(double t) const { return layer_.area == 0 ? 0 : weights::ofWallValues(levers_, layer_, t); }

 private:
  weights::Levers levers_;
  weights::WallLayer layer_;
};

}  // namespace wavebound
