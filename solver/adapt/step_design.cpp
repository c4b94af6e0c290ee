#include "solver/adapt/step_design.h"

#include <numeric>

#include "solver/base/limits.h"

namespace wavebound {
namespace {

constexpr int longestStretch = 8;

/// A change of step leaves a trace in R for the rest of the run, so uneven steps must promise this much.
constexpr double gainWorthUnevenSteps = 0.8;

}  // namespace

StepDesigner::StepDesigner(const Observations& observed, double leastStep)
    : end_(observed.plan().grid.end()), leastStep_(std::max(leastStep, end_ / limits::steps)) {
  for (int slot = 0; slot < slotCount; ++slot) {
    const Observations::Slot& seen = observed.perSlot()[slot];
    if (seen.steps > 0) rates_[slot] = seen.theta * seen.steps / seen.duration;
  }
  stretches_.fill(1);
  chooseStretches(observed);
}

void StepDesigner::chooseStretches(const Observations& observed) {
  const PerSlot<Observations::Slot>& slots = observed.perSlot();
  const auto fewerSteps = [](const auto& a, const auto& b) { return a.steps < b.steps; };
  if (std::min_element(slots.begin(), slots.end(), fewerSteps)->steps == 0) return;
  const double highest = *std::max_element(rates_.begin(), rates_.end());
  PerSlot<int> stretches{};
  double theta = 0;
  double steps = 0;
  for (int slot = 0; slot < slotCount; ++slot) {
    // The best step is in proportion to rate^(−½). It shortens a slot ahead of need.
    const double rate = std::max(rates_[slot], rates_[std::min(slot + 1, slotCount - 1)]);
    int& stretch = stretches[slot] = 1;
    while (stretch < longestStretch && 2.0 * stretch * stretch * rate < highest) stretch *= 2;
    theta += rates_[slot] * stretch;
    steps += 1.0 / stretch;
  }
  if (theta * steps < gainWorthUnevenSteps * slotCount * std::accumulate(rates_.begin(), rates_.end(), 0.0)) {
    stretches_ = stretches;
  }
}

double StepDesigner::leastTimePart() const {
  return leastStep_ * std::accumulate(rates_.begin(), rates_.end(), 0.0);
}

StepDesigner::Design StepDesigner::design(double target) const {
  const double mostSteps = std::max(1.0, std::floor(end_ / leastStep_ * (1 + 1e-12)));
  const int longest = *std::max_element(stretches_.begin(), stretches_.end());
  const double slotLength = end_ / slotCount;
  const double perSlot =
      slotLength * std::inner_product(rates_.begin(), rates_.end(), stretches_.begin(), 0.0) / target;
  const double finest = longest * std::ceil(perSlot / longest);
  if (longest == 1 || perSlot < longest || finest * slotCount > mostSteps) {
    const double needed = std::ceil(end_ * std::accumulate(rates_.begin(), rates_.end(), 0.0) / target);
    return {TimeGrid(end_, static_cast<int>(std::min(std::max<double>(needed, slotCount), mostSteps))),
            needed >= mostSteps};
  }
  std::vector<double> nodes{0};
  for (int slot = 0; slot < slotCount; ++slot) {
    const int steps = static_cast<int>(finest) / stretches_[slot];
    for (int step = 1; step <= steps; ++step)
      nodes.push_back(slotLength * (slot + static_cast<double>(step) / steps));
  }
  return {TimeGrid(std::move(nodes))};
}

}  // namespace wavebound
