#include "solver/guarantee/open_wall.h"

#include "solver/geometry/segment_index.h"
#include "solver/guarantee/branch_and_bound.h"
#include "solver/guarantee/series.h"

namespace wavebound {

double differenceAcross(const OpenWall& wall, const Formula& formula, double enough) {
  /// Its urgency is its part of the mean square.
  struct Part {
    Interval shares;
    double urgency = 0;
    int depth = 0;
  };
  Ranges ranges(formula);
  Series series;
  const auto assess = [&](Interval shares, int depth) {
    Patch strip{{along(wall.side, shares.low), along(wall.side, shares.high),
                 along(wall.sampled, shares.high), along(wall.sampled, shares.low)}};
    const double rim = 4e-15 * magnitude(strip.box());
    const bool mayJump = !ranges.onClosed(strip).lipschitz;
    Point reach;
    for (const int end : {0, 1}) {
      const Point inwards = strip.corners[3 - end] - strip.corners[end];
      reach = {std::max(reach.x, std::abs(inwards.x)), std::max(reach.y, std::abs(inwards.y))};
      // A switch on the wall itself lies outside.
      strip.corners[end] = strip.corners[end] + std::fmin(1, rim / length(inwards)) * inwards;
    }
    if (mayJump) ranges.onClosed(strip);
    const bool isRim = mayJump && length(reach) <= rim;
    // The distance from a constant is the lesser of half the range and the slope times the reach.
    const double difference = isRim ? 0 : 2 * series.inSpace(ranges, reach, 0)[0];
    return Part{shares, shares.width() * difference * difference, depth};
  };
  const auto total = [](const std::vector<Part>& parts) {
    double sum = 0;
    for (const Part& part : parts) sum += part.urgency;
    return std::sqrt(sum);
  };
  constexpr std::size_t mostParts = 100;
  const auto done = [&](const std::vector<Part>& parts) {
    return parts.size() > mostParts || total(parts) <= enough;
  };
  const auto cut = [&](const Part& part, const auto& keep) {
    keep(assess({part.shares.low, part.shares.middle()}, part.depth + 1));
    keep(assess({part.shares.middle(), part.shares.high}, part.depth + 1));
  };
  return total(branchAndBound<Part>({assess({0, 1}, 0)}, done, cut));
}

}  // namespace wavebound
