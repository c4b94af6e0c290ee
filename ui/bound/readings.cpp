#include "ui/bound/readings.h"

#include <algorithm>
#include <numeric>

#include "ui/plot/scale.h"

namespace wavebound {
namespace {

QString shortRange(Between range) {
  return range.low == range.high ? prettyNumber(range.low, 2) : prettyInterval(range.low, range.high, 2, "–");
}

}  // namespace

std::vector<int> percentagesOf(const std::vector<double>& parts) {
  std::vector<int> percentages(parts.size());
  const double sum = std::accumulate(parts.begin(), parts.end(), 0.0);
  if (!(sum > 0) || !std::isfinite(sum)) return percentages;
  std::vector<double> remainders;
  int left = 100;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const double exact = 100 * (parts[i] / sum);
    percentages[i] = static_cast<int>(exact);
    remainders.push_back(exact - percentages[i]);
    left -= percentages[i];
  }
  for (; left > 0; --left) {
    const auto largest = std::ranges::max_element(remainders);
    ++percentages[largest - remainders.begin()];
    *largest = -1;
  }
  return percentages;
}

QString scaleText(Between value, const HistoryRow& row) {
  const double size = row[Quantity::normMax];
  if (!(size > 0) || !value.known()) return {};
  return QObject::tr("%1% of max‖U‖").arg(shortRange({100 * value.low / size, 100 * value.high / size}));
}

QString effectivityText(const HistoryRow& row, Quantity bound) {
  const Between effectivity = effectivityRangeOf(row, bound);
  if (!effectivity.known() || effectivity.low == 0) return {};
  return QObject::tr("effectivity %1")
      .arg(effectivity.low == effectivity.high ? prettyNumber(effectivity.low)
           : std::isfinite(effectivity.high)   ? shortRange(effectivity)
                                               : "≥ " + shortRange(effectivity).section(u'–', 0, 0));
}

TermButton::Reading boundReading(const HistoryRow& row, Quantity bound) {
  const double value = row[bound];
  const double size = row[Quantity::normMax];
  const bool exceeds = size > 0 && value > size;
  return {.value = value,
          .number = prettyNumber(value),
          .scale = exceeds ? QObject::tr("above max‖U‖") : scaleText({value, value}, row),
          .aside = effectivityText(row, bound),
          .alarming = exceeds};
}

QString errorText(const HistoryRow& row) {
  if (std::isfinite(row[Quantity::errorMax])) return prettyNumber(row[Quantity::errorMax]);
  const Between error = enclosedErrorOf(row);
  if (!error.known()) return {};
  return QObject::tr("between %1").arg(prettyInterval(error.low, error.high, 3, QObject::tr(" and ")));
}

}  // namespace wavebound
