#include "solver/adapt/step_design.h"

#include <numbers>
#include <numeric>

#include "solver/base/limits.h"

namespace wavebound {
namespace {

constexpr int longestStretch = 8;

/// A change of step leaves a trace in R for the rest of the run, so uneven steps must promise this much.
constexpr double gainWorthUnevenSteps = 0.8;

}  // namespace

StepDesigner::StepDesigner(const Observations& observed, int order, double leastStep)
    : order_(order), end_(observed.plan().grid.end()), leastStep_(std::max(leastStep, end_ / limits::steps)) {
  for (int slot = 0; slot < slotCount; ++slot) {
    const Observations::Slot& seen = observed.perSlot()[slot];
    if (seen.steps > 0) rates_[slot] = seen.theta * std::pow(seen.steps / seen.duration, order);
  }
  stretches_.fill(1);
  chooseStretches(observed);
}

double StepDesigner::thetaFor(const PerSlot<int>& stretches) const {
  double theta = 0;
  for (int slot = 0; slot < slotCount; ++slot) theta += rates_[slot] * std::pow(stretches[slot], order_);
  return theta;
}

void StepDesigner::chooseStretches(const Observations& observed) {
  const PerSlot<Observations::Slot>& slots = observed.perSlot();
  const auto fewerSteps = [](const auto& a, const auto& b) { return a.steps < b.steps; };
  if (std::min_element(slots.begin(), slots.end(), fewerSteps)->steps == 0) return;
  const double highest = *std::max_element(rates_.begin(), rates_.end());
  PerSlot<int> stretches{};
  double steps = 0;
  for (int slot = 0; slot < slotCount; ++slot) {
    // The best step is in proportion to rate^(−1/(order + 1)). It shortens a slot ahead of need.
    const double rate = std::max(rates_[slot], rates_[std::min(slot + 1, slotCount - 1)]);
    int& stretch = stretches[slot] = 1;
    while (stretch < longestStretch && std::pow(std::numbers::sqrt2 * stretch, order_ + 1) * rate < highest)
      stretch *= 2;

    steps += 1.0 / stretch;
  }
  // The steps that each way takes for the same θ.
  if (std::pow(thetaFor(stretches) / thetaFor(stretches_), 1.0 / order_) * steps <
      gainWorthUnevenSteps * slotCount) {
    stretches_ = stretches;
  }
}

double StepDesigner::leastTimePart() const {
  return std::pow(leastStep_, order_) * std::accumulate(rates_.begin(), rates_.end(), 0.0);
}

double StepDesigner::stepsFor(double target) const {
  return std::ceil(end_ *
                   std::pow(std::accumulate(rates_.begin(), rates_.end(), 0.0) / target, 1.0 / order_));
}

StepDesigner::Design StepDesigner::design(double target) const {
  const double mostSteps = std::max(1.0, std::floor(end_ / leastStep_ * (1 + 1e-12)));
  const int longest = *std::max_element(stretches_.begin(), stretches_.end());
  const double slotLength = end_ / slotCount;
  const double perSlot = slotLength * std::pow(thetaFor(stretches_) / target, 1.0 / order_);
  const double finest = longest * std::ceil(perSlot / longest);
  if (longest == 1 || perSlot < longest || finest * slotCount > mostSteps) {
    const double needed = stepsFor(target);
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
