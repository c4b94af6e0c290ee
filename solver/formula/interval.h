#pragma once

#include "solver/formula/formula.h"

namespace wavebound {

struct Interval {
  double low = 0;
  double high = 0;
};

/// What interval arithmetic proves about a formula on a box, up to rounding.
struct Enclosure {
  Interval values;         ///< contains every value; infinite where nothing is known
  bool lipschitz = false;  ///< no switch that may jump, pole, branch cut or root of zero can lie in the box
  bool smooth = false;     ///< nor a kink of `abs`, `min` or `max`
};

Enclosure enclose(const Formula& formula, Interval x, Interval y, Interval t);

}  // namespace wavebound
