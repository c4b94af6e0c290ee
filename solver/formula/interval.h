#pragma once

#include <span>

#include "solver/formula/formula.h"

namespace wavebound {

struct Interval {
  double low = 0;
  double high = 0;

  double width() const { return high - low; }
  double middle() const { return low / 2 + high / 2; }
  double largest() const { return -low > high ? -low : high; }             ///< absolute value
  double least() const { return low > 0 ? low : (high < 0 ? -high : 0); }  ///< absolute value
};

/// What interval arithmetic proves about a formula on a box, up to rounding.
struct Enclosure {
  Interval values;         ///< contains every value; infinite where nothing is known
  bool lipschitz = false;  ///< no switch that may jump, pole, branch cut or root of zero can lie in the box
  bool smooth = false;     ///< nor a kink of `abs`, `min` or `max`
};

Enclosure enclose(const Formula& formula, Interval x, Interval y, Interval t);

/// The enclosure of one node with operands, given those of the nodes before it.
Enclosure encloseNode(const symbolic::Expression& expression, int id, std::span<const Enclosure> known);

}  // namespace wavebound
