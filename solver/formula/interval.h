#pragma once

#include <span>
#include <vector>

#include "solver/formula/formula.h"
#include "solver/formula/operation.h"

namespace wavebound {

struct Interval {
  double low = 0;
  double high = 0;

  double width() const { return high - low; }
  double middle() const { return low / 2 + high / 2; }
  double largest() const { return -low > high ? -low : high; }             ///< absolute value
  double least() const { return low > 0 ? low : (high < 0 ? -high : 0); }  ///< absolute value
  bool bounded() const { return std::isfinite(low) && std::isfinite(high); }
};

/// What interval arithmetic proves about a formula on a box, up to rounding.
struct Enclosure {
  Interval values;         ///< contains every value; infinite where nothing is known
  bool lipschitz = false;  ///< no switch that may jump, pole, branch cut or root of zero can lie in the box
  bool smooth = false;     ///< nor a kink of `abs`, `min` or `max`
  bool partial = false;    ///< it may have no value in a part of the box, where a comparison is false
};

Enclosure enclose(const Formula& formula, Interval x, Interval y, Interval t);

/// The range of one operation other than `select`.
Interval rangeOf(symbolic::Op op, Interval a, Interval b = {});

/// The enclosure of one node with operands, given those of the nodes before it. A branch of `if` is enclosed
/// where its condition holds; `nesting` conditions may be combined so.
Enclosure encloseNode(const symbolic::Expression& expression, int id, std::span<const Enclosure> known,
                      int nesting = 3);

/// The same enclosures for the part of the box in which node `id` lies in `range`.
std::vector<Enclosure> narrowed(const symbolic::Expression& expression, std::span<const Enclosure> known,
                                int id, Interval range, int nesting = 2);

/// Bounds the quotients whose numerator vanishes with their denominator, as in sin(r)/r, and all that
/// follows from them.
void cancelPoles(const symbolic::Expression& expression, std::span<Enclosure> known);

/// Both hold, so this does. If rounding has left them disjoint, it is the first.
Interval intersection(Interval a, Interval b);

}  // namespace wavebound
