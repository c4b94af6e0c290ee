#include "solver/guarantee/peak.h"

#include <algorithm>
#include <array>
#include <queue>
#include <vector>

namespace wavebound {
namespace {

double middle(Interval range) { return (range.low + range.high) / 2; }

/// A box in x, y and t.
struct Candidate {
  std::array<Interval, 3> ranges;
  int depth = 0;
  double promise = std::numeric_limits<double>::infinity();

  // Among equals the smallest box goes first, and so closes in on something.
  bool operator<(const Candidate& other) const {
    return std::pair(promise, depth) < std::pair(other.promise, other.depth);
  }
};

/// Halves the most promising box, while one promises more than `enough()`. `judge` sees each new box with its
/// centre and the formula's enclosure, and returns its promise.
template <class Judge, class Enough>
void search(const Formula& formula, const Box& box, Interval times, int budget, const Judge& judge,
            const Enough& enough) {
  std::priority_queue<Candidate> candidates;
  candidates.push({{{{box.low.x, box.high.x}, {box.low.y, box.high.y}, times}}});
  std::vector<int> axes;
  for (int axis = 0; axis < (times.high > times.low ? 3 : 2); ++axis) {
    if (formula.dependsOn(static_cast<Variable>(axis))) axes.push_back(axis);
  }
  if (axes.empty()) axes = {0};
  for (int split = 0; split < budget && candidates.top().promise > enough(); ++split) {
    const Candidate whole = candidates.top();
    candidates.pop();
    for (const bool upper : {false, true}) {
      Candidate part{whole.ranges, whole.depth + 1};
      Interval& range = part.ranges[axes[whole.depth % axes.size()]];
      (upper ? range.low : range.high) = middle(range);
      const auto [x, y, t] = part.ranges;
      const double height = std::abs(formula(middle(x), middle(y), middle(t)));
      part.promise = judge(part, Peak{{middle(x), middle(y)}, middle(t), std::isfinite(height) ? height : 0},
                           enclose(formula, x, y, t).values);
      candidates.push(part);
    }
  }
}

}  // namespace

Peak findPeak(const Formula& formula, const Box& box, Interval times) {
  constexpr int budget = 300;
  constexpr double closeEnough = 1.05;
  Peak best{midpoint(box.low, box.high), middle(times)};
  const auto judge = [&](const Candidate& /*part*/, const Peak& centre, Interval values) {
    if (centre.height > best.height) best = centre;
    return std::fmax(0, std::fmax(-values.low, values.high));
  };
  search(formula, box, times, budget, judge, [&] { return closeEnough * best.height; });
  return best;
}

double prominence(const Formula& formula, const Peak& at, Point offset, double delay) {
  const double value = formula(at.place.x, at.place.y, at.t);
  const double ahead = value - formula(at.place.x + offset.x, at.place.y + offset.y, at.t + delay);
  const double behind = value - formula(at.place.x - offset.x, at.place.y - offset.y, at.t - delay);
  const bool standsOut = std::isfinite(ahead + behind) && (ahead > 0) == (behind > 0);
  return standsOut ? std::min(std::abs(ahead), std::abs(behind)) : 0;
}

// The range of a smooth function shrinks with the box, while that of a box around a spike does not.
std::optional<Peak> findSpike(const Formula& formula, const Box& box, Interval times,
                              std::initializer_list<Variable> along) {
  constexpr int budget = 1000;
  constexpr int deepest = 60;
  constexpr double favourPerHalving = 1.1;
  constexpr double leastShare = 0.02;
  double size = 0;
  std::vector<std::pair<int, Peak>> spikes;
  const auto judge = [&](const Candidate& part, const Peak& centre, Interval values) {
    size = std::max(size, centre.height);
    for (const Variable variable : along) {
      std::array<double, 3> reach{};
      const auto axis = static_cast<std::size_t>(variable);
      reach[axis] = 2 * (part.ranges[axis].high - part.ranges[axis].low);
      const double height = prominence(formula, centre, {reach[0], reach[1]}, reach[2]);
      if (height > leastShare * size) spikes.push_back({part.depth, {centre.place, centre.t, height}});
    }
    return part.depth < deepest
               ? std::fmax(0, values.high - values.low) * std::pow(favourPerHalving, part.depth)
               : 0;
  };
  search(formula, box, times, budget, judge, [&] { return leastShare * size; });
  std::erase_if(spikes, [&](const auto& spike) { return spike.second.height <= leastShare * size; });
  if (spikes.empty()) return std::nullopt;
  return std::ranges::max(spikes, {},
                          [](const auto& spike) { return std::pair(spike.first, spike.second.height); })
      .second;
}

}  // namespace wavebound
