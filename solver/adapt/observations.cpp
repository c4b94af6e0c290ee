#include "solver/adapt/observations.h"

namespace wavebound {
namespace {

constexpr int samplesPerSlot = 12;

void add(const std::vector<double>& shares, std::vector<double>& sum) {
  sum.resize(shares.size());
  for (std::size_t cell = 0; cell < sum.size(); ++cell) sum[cell] += shares[cell];
}

}  // namespace

Observations::Observations(const Plan& plan, Squares initial) : plan_(plan), initial_(std::move(initial)) {}

bool Observations::wantsShares(const TimeSpan& span) const {
  const Slot& slot = slots_[slotOf(span, plan_.grid.end())];
  return slot.duration + span.k > (slot.samples + 0.5) * plan_.grid.end() / (slotCount * samplesPerSlot) ||
         slot.samples == 0;
}

void Observations::record(const Step& step, const Estimates& estimates, double bound, double theta) {
  Slot& slot = slots_[slotOf(step.span, plan_.grid.end())];
  // On a step that changes the mesh, d measures that change rather than the new mesh. The last step always
  // counts, so that there is a sample.
  if (wantsShares(step.span) && (step.coarsening.empty() || step.span.n == plan_.grid.steps())) {
    add(estimates.b.cells, slot.b);
    add(estimates.d.cells, slot.d);
    ++slot.samples;
  }
  ++slot.steps;
  slot.duration += step.span.k;
  slot.theta += theta - theta_;
  bound_ = bound;
  theta_ = theta;
}

}  // namespace wavebound
