#pragma once

#include <QString>
#include <vector>

#include "solver/problem/problem.h"

namespace wavebound {

/// Something that a sweep can vary.
struct SweepSetting {
  std::string key;
  QString label;
  QString values;  ///< those suggested, as --vary takes them
};

/// The sliders, and then the numbers and choices that matter to this problem.
std::vector<SweepSetting> sweepSettingsOf(const Problem& problem);

}  // namespace wavebound
