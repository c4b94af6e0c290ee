#pragma once

#include <vector>

#include "ui/bound/term_button.h"
#include "ui/run/true_error.h"

namespace wavebound {

/// Whole percentages of the sum, rounded so that they add up to 100. All zero if the sum is not positive.
std::vector<int> percentagesOf(const std::vector<double>& parts);

/// "12% of max‖U‖", or "11–13% of max‖U‖"; empty while the wave is zero.
QString scaleText(Between value, const HistoryRow& row);

/// A bound with its size against the wave's, and its effectivity where the true error is known.
TermButton::Reading boundReading(const HistoryRow& row, Quantity bound);

/// "effectivity 8.8–11"; empty while the true error is not known.
QString effectivityText(const HistoryRow& row, Quantity bound);

/// The largest true error in a few words: "0.0123", or "between 0.0117 and 0.0129".
QString errorText(const HistoryRow& row);

}  // namespace wavebound
