#include "solver/guarantee/start_misses.h"

#include "solver/formula/substitution.h"
#include "solver/geometry/segment_index.h"
#include "solver/guarantee/branch_and_bound.h"

namespace wavebound {
namespace {

/// At least the root mean square of the difference between a formula's values on the two lines, at t = 0.
double differenceAcross(const OpenWall& wall, Specimen& formula, double enough) {
  // A tile has the shares of the way for its times, and its part of the mean square for its urgency.
  Ranges& ranges = formula.ranges;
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
    const double difference = isRim ? 0 : 2 * formula.series.inSpace(ranges, reach, 0)[0];
    return Tile{{.t = shares}, -1, depth, shares.width() * difference * difference};
  };
  const auto total = [](const std::vector<Tile>& parts) {
    double sum = 0;
    for (const Tile& part : parts) sum += part.urgency;
    return std::sqrt(sum);
  };
  constexpr std::size_t mostParts = 100;
  const auto done = [&](const std::vector<Tile>& parts) {
    return parts.size() > mostParts || total(parts) <= enough;
  };
  const auto cut = [&](const Tile& part, const auto& keep) {
    for (const Patch& half : part.patch.halvesInTime()) keep(assess(half.t, part.depth + 1));
  };
  return total(branchAndBound<Tile>({assess({0, 1}, 0)}, done, cut));
}

}  // namespace

void enterDisplacement(Ledger& ledger, const Formula& u0, bool first, double enough) {
  if (u0.constant()) return;
  const double share = first ? 0.1 : 0.005;
  Specimen inside(u0);
  const Miss miss = ledger.search(inside, {Axis::space, &*ledger.groups, ledger.sampled.initialDegree},
                                  {1, 0, 0, enough, share * ledger.purse});
  const double counted = times(ledger.counted(miss), miss.norm);
  if (first) ledger.displacement = counted;
  ledger.absorbed += times(ledger.levers.mostDamping, counted * counted);
  ledger.u0.blame(miss.norm, miss.place, {});
  ledger.spread(miss, counted, ledger.shares);

  const auto walls = static_cast<double>(ledger.sampled.openWalls.size());
  for (const OpenWall& wall : ledger.sampled.openWalls) {
    const auto [from, to] = wall.sampled;
    const double weight = std::sqrt(ledger.levers.mostA) * length(to - from);
    const double worth = std::sqrt(ledger.grid.end() / 2 * weight);
    const double small = enough / (2 * std::sqrt(walls));
    // Along the wall the solver has a Gauss rule, as it has in a step.
    Specimen trace(
        substituted(u0, between(from.x, to.x, Variable::t), between(from.y, to.y, Variable::t), Formula()));
    const Miss onLine = ledger.search(
        trace, {.axis = Axis::time, .times = {0, 1}, .pointsPerStep = ledger.sampled.pointsPerWall},
        {worth, 0, 0, small, share * ledger.purse / walls});
    const double norm =
        onLine.norm + differenceAcross(wall, inside, std::max(onLine.norm / 8, small / (4 * worth)));
    ledger.absorbed += times(weight, norm * norm);
    ledger.u0.blame(worth * norm, along(wall.sampled, onLine.t), {});
  }
}

void enterVelocity(Ledger& ledger, const Formula& u1, double enough) {
  if (u1.constant()) return;
  Specimen inside(u1);
  const Miss miss = ledger.search(inside, {Axis::space, &*ledger.groups, ledger.sampled.initialDegree},
                                  ledger.goalOfImpulse(enough, ledger.purse / 10));
  const double effect = ledger.enterImpulse(ledger.u1, miss, 1);
  ledger.u1.blame(effect, miss.place, {});
  ledger.spread(miss, effect, ledger.shares);
}

}  // namespace wavebound
