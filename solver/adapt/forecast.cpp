#include "solver/adapt/forecast.h"

#include <algorithm>
#include <cmath>

#include "solver/base/text.h"

namespace wavebound {
namespace {

std::string twoDigits(double count) {
  if (!(count < 1e12)) return formatNumber(std::fmin(count, 1e300), 2);
  const double unit = std::pow(10, std::max(0.0, std::floor(std::log10(count)) - 1));
  return formatCount(std::llround(std::ceil(count / unit) * unit));
}

}  // namespace

std::string describe(const Forecast& size) {
  return "about " + twoDigits(size.unknowns) + " unknowns and " + twoDigits(size.steps) + " steps";
}

}  // namespace wavebound
