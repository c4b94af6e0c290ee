#include "ui/plot/scale.h"

#include <algorithm>
#include <cmath>

#include "ui/base/round_numbers.h"

namespace wavebound {
namespace {

constexpr double slack = 1e-9;

QString powerOfTen(int exponent) {
  QString text = "10";
  for (const QChar digit : QString::number(exponent)) {
    text += digit == '-' ? u'⁻' : u"⁰¹²³⁴⁵⁶⁷⁸⁹"[digit.digitValue()];
  }
  return text;
}

QString withoutTrailingZeros(QString text) {
  if (!text.contains('.')) return text;
  while (text.endsWith('0')) text.chop(1);
  if (text.endsWith('.')) text.chop(1);
  return text;
}

QString typeset(double value, int digits, bool keepZeros) {
  if (!std::isfinite(value)) return "–";
  if (value == 0) return "0";
  const QString scientific = QString::number(std::abs(value), 'e', digits - 1);
  const int exponent = scientific.section('e', 1).toInt();
  const bool plain = exponent >= -3 && exponent < 5;
  QString text = plain ? QString::number(std::abs(value), 'f', std::max(0, digits - 1 - exponent))
                       : scientific.section('e', 0, 0);
  if (!keepZeros) text = withoutTrailingZeros(text);
  if (!plain) text = text == "1" ? powerOfTen(exponent) : text + "×" + powerOfTen(exponent);
  return value < 0 ? "−" + text : text;
}

Tick tickAt(double value) { return {value, typeset(value, 10, false)}; }

std::vector<Tick> linearTicks(double min, double max, int count) {
  const double step = firstAtLeast((max - min) / count, {1, 2, 5});
  const double first = std::ceil(min / step - slack);
  std::vector<Tick> ticks;
  for (int i = 0; i <= count && first + i <= max / step + slack; ++i) {
    ticks.push_back(tickAt((first + i) * step));
    // Map coordinates, such as 4810500, would only get longer with a power of ten.
    if (step >= 1 && min > 100 * step && max < 1e9)
      ticks.back().label = QString::number(ticks.back().value, 'f', 0);
  }
  return ticks;
}

std::vector<Tick> logarithmicTicks(double min, double max, int count) {
  const double decades = std::log10(max) - std::log10(min);
  const bool subdivided = decades < 2;
  const int stride = std::max(1, static_cast<int>(std::ceil(decades / count - slack)));
  std::vector<Tick> ticks;
  for (int exponent = static_cast<int>(std::floor(std::log10(min))); exponent <= std::log10(max) + slack;
       ++exponent) {
    for (const int mantissa : {1, 2, 5}) {
      const double value = mantissa * std::pow(10, exponent);
      if (value < min * (1 - slack) || value > max * (1 + slack)) continue;
      if (subdivided) {
        ticks.push_back(tickAt(value));
      } else if (mantissa == 1 && exponent % stride == 0) {
        ticks.push_back({value, exponent == 0 ? "1" : powerOfTen(exponent)});
      }
    }
  }
  return ticks;
}

}  // namespace

QString prettyNumber(double value, int digits) { return typeset(value, digits, true); }

QString prettyInterval(double low, double high, int digits, const QString& between) {
  const auto outwards = [digits](double value, bool up) {
    if (!std::isnormal(value)) return prettyNumber(value, digits);
    const double unit = std::pow(10, std::floor(std::log10(std::abs(value))) + 1 - digits);
    return prettyNumber((up ? std::ceil(value / unit) : std::floor(value / unit)) * unit, digits);
  };
  return outwards(low, false) + between + outwards(high, true);
}

double Scale::fraction(double value) const {
  return logarithmic ? std::log(value / min) / std::log(max / min) : (value - min) / (max - min);
}

double Scale::valueAt(double fraction) const {
  return logarithmic ? min * std::pow(max / min, fraction) : min + fraction * (max - min);
}

std::vector<Tick> Scale::ticks(int count) const {
  if (!(max > min) || !std::isfinite(max - min) || (logarithmic && min <= 0)) return {};
  count = std::max(count, 2);
  std::vector<Tick> found = logarithmic ? logarithmicTicks(min, max, count) : linearTicks(min, max, count);
  if (found.size() < 2 && logarithmic && max > 10 * min) found = logarithmicTicks(min, max, 2 * count);
  return found.size() < 2 ? linearTicks(min, max, 5) : found;
}

}  // namespace wavebound
