#include "solver/estimators/peak.h"

#include <array>
#include <queue>

namespace wavebound {

Peak findPeak(const Formula& formula, const Box& box, Interval times) {
  constexpr int budget = 300;
  constexpr double closeEnough = 1.05;
  struct Candidate {
    std::array<Interval, 3> ranges;
    int depth = 0;
    double ceiling = std::numeric_limits<double>::infinity();
    // Among equal ceilings the smallest box goes first, and so closes in on something.
    bool operator<(const Candidate& other) const {
      return std::pair(ceiling, depth) < std::pair(other.ceiling, other.depth);
    }
  };
  const auto middle = [](Interval range) { return (range.low + range.high) / 2; };
  const int axes = times.high > times.low && formula.dependsOn(Variable::t) ? 3 : 2;
  Peak best{midpoint(box.low, box.high), middle(times)};
  std::priority_queue<Candidate> candidates;
  candidates.push({{{{box.low.x, box.high.x}, {box.low.y, box.high.y}, times}}});
  for (int split = 0; split < budget && candidates.top().ceiling > closeEnough * best.height; ++split) {
    const Candidate whole = candidates.top();
    candidates.pop();
    for (const bool upper : {false, true}) {
      Candidate part{whole.ranges, whole.depth + 1};
      Interval& range = part.ranges[whole.depth % axes];
      (upper ? range.low : range.high) = middle(range);
      const auto [x, y, t] = part.ranges;
      const double height = std::abs(formula(middle(x), middle(y), middle(t)));
      if (height > best.height && std::isfinite(height)) best = {{middle(x), middle(y)}, middle(t), height};
      const Interval values = enclose(formula, x, y, t).values;
      part.ceiling = std::fmax(0, std::fmax(-values.low, values.high));
      candidates.push(part);
    }
  }
  return best;
}

}  // namespace wavebound
