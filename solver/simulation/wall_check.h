#pragma once

#include "solver/guarantee/weights.h"
#include "solver/system/setting.h"

namespace wavebound {

struct ExactOnWalls {
  std::optional<std::string> warning;  ///< if it meets the condition on a curve, and not on the mesh's edges
  std::optional<std::string> reason;   ///< why it may solve another problem
  weights::WallLayer layer;            ///< what is left of it on the fixed walls, if that is to be counted
};

/// Throws InputError if `exact` is far from meeting a wall's condition before the end time.
ExactOnWalls checkExactOnWalls(const Problem& problem, const Setting& setting, double end);

/// A warning if u₀ is far from zero on a fixed wall.
std::optional<std::string> checkStartOnWalls(const Setting& setting);

/// None if the values of the fixed walls are proved to be continuous, along the boundary and in time.
std::optional<std::string> whyWallValuesJump(const Setting& setting, double end);

}  // namespace wavebound
