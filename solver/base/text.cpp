#include "solver/base/text.h"

#include <array>
#include <charconv>

namespace wavebound {

std::string formatNumber(double value, int digits) {
  std::array<char, 64> buffer{};
  const auto result =
      std::to_chars(buffer.data(), buffer.data() + buffer.size(), value, std::chars_format::general, digits);
  return {buffer.data(), result.ptr};
}

std::string formatCount(std::int64_t count) {
  std::string text = std::to_string(count);
  const int firstDigit = count < 0 ? 1 : 0;
  for (int at = static_cast<int>(text.size()) - 3; at > firstDigit; at -= 3) text.insert(at, ",");
  return text;
}

}  // namespace wavebound
