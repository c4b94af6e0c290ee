#pragma once

#include <cmath>

#include "solver/simulation/history.h"

namespace wavebound {

/// A number that is known to lie between two others. Both are NaN if nothing is known.
struct Between {
  double low = 0;
  double high = 0;

  bool known() const { return std::isfinite(low); }
};

inline Between enclosedErrorOf(const HistoryRow& row) {
  return {row[Quantity::errorLow], row[Quantity::errorHigh]};
}

/// The largest true error so far: from the exact solution if there is one, and otherwise from the enclosure.
inline Between trueErrorOf(const HistoryRow& row) {
  const double exact = row[Quantity::errorMax];
  return std::isnan(exact) ? enclosedErrorOf(row) : Between{exact, exact};
}

/// A bound over the true error. The upper end is infinite while the error may be zero.
inline Between effectivityRangeOf(const HistoryRow& row, Quantity bound) {
  const Between error = trueErrorOf(row);
  return {row[bound] / error.high, row[bound] / error.low};
}

}  // namespace wavebound
