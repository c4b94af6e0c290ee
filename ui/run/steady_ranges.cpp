#include "ui/run/steady_ranges.h"

#include "ui/base/round_numbers.h"

namespace wavebound {
namespace {

/// A wave of height 1 that the mesh overshoots a little should not fade on a scale to 1.5.
double wholeLimit(const Extent& extent) { return 0.97 * extent.peak; }

/// A pulse loses height as it spreads but keeps its mean square, so a range from that lasts.
double vividLimit(Layer layer, const Extents& extents) {
  const Extent& extent = extents.at(layer);
  const bool field = std::holds_alternative<FieldKind>(layer);
  if (field && extents.contains(FieldKind::exact)) return wholeLimit(extent);
  if (!field) return std::min(wholeLimit(extent), std::max(1.25 * extent.bulk, extent.peak / 16));
  return std::min(wholeLimit(extent), std::max({2.5 * extent.rootMeanSquare, extent.bulk, extent.peak / 10}));
}

void widen(double& limit, double wanted, double room) {
  constexpr double slack = 1.3;
  if (wanted > slack * limit && wanted > 1e-290 && wanted < 1e290)
    limit = roundedUp(limit == 0 ? wanted : room * wanted);
}

}  // namespace

void SteadyRanges::follow(const Extents& frame) {
  constexpr double room = 1.3;
  for (const auto& [layer, extent] : frame) {
    widen(limits_[layer].vivid, vividLimit(layer, frame), room);
    widen(limits_[layer].whole, wholeLimit(extent), room);
  }
}

void SteadyRanges::foresee(const Extents& run) {
  for (const auto& [layer, extent] : run) {
    widen(limits_[layer].vivid, vividLimit(layer, run), 1);
    widen(limits_[layer].whole, wholeLimit(extent), 1);
  }
}

double SteadyRanges::limitOf(Layer layer, bool whole) const {
  const Limits& limits = limits_.at(layer);
  const double limit = whole ? limits.whole : limits.vivid;
  return limit > 0 ? limit : 1;
}

}  // namespace wavebound
