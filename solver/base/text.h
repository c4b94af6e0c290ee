#pragma once

#include <cstdint>
#include <string>

namespace wavebound {

/// A number for a message: at most `digits` significant digits, with a decimal point in every locale.
std::string formatNumber(double value, int digits = 4);

/// A count for a message: "4,000,000".
std::string formatCount(std::int64_t count);

}  // namespace wavebound
