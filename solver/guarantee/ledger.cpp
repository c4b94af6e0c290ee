#include "solver/guarantee/ledger.h"

#include <numeric>

namespace wavebound {

Miss Ledger::search(Specimen& formula, const Sampling& sampling, Goal goal) {
  constexpr double leastWork = 3e3;
  goal.work = std::max(goal.work, leastWork);
  const double before = formula.work();
  Miss miss = findMiss(formula, sampling, goal, stop);
  purse = std::max(0.0, purse - (formula.work() - before));
  return miss;
}

Goal Ledger::goalOfImpulse(double enough, double work) const {
  const double age = grid.end() - grid.time(std::max(0, n - 1));
  return {0, weights::ofMeanFreeInCells(levers), weights::ofImpulse(levers, age), enough, work};
}

Goal Ledger::goalWithinSteps(double k, double enough, double work) const {
  return {weights::ofMeanFreeInStep(k) / k, 0, goalOfImpulse().perMean, enough, work};
}

double Ledger::enterImpulse(Account& account, const Miss& miss, double strength) const {
  strength = times(strength, counted(miss));
  const Goal weight = goalOfImpulse();
  const double split = weight.worthOf(0, miss.scaled, miss.mean);
  const double whole = weight.perMean * miss.norm;
  split < whole
      ? account.impulses.add(times(strength, miss.mean), times(strength, weight.perScaled * miss.scaled))
      : account.impulses.add(times(strength, miss.norm));
  return times(strength, std::min(split, whole));
}

double Ledger::enterWithinStep(const Miss& miss, double strength) {
  const double k = grid.step(n);
  strength = times(strength, counted(miss));
  inTime.impulses.add(times(strength * k, miss.mean),
                      times(strength, weights::ofMeanFreeInStep(k) * miss.norm));
  return times(strength * k, goalWithinSteps(k).worthOf(miss.norm, 0, miss.mean));
}

void Ledger::spread(const Miss& miss, double effect, std::vector<double>& cells) const {
  const double sum = std::reduce(miss.cells.begin(), miss.cells.end());
  if (!(effect > 0 && sum > 0 && std::isfinite(effect * sum))) return;
  const std::size_t parts = miss.cells.size() / cells.size();
  for (std::size_t cell = 0; cell < miss.cells.size(); ++cell)
    cells[cell / parts] += effect * (miss.cells[cell] / sum);
}

}  // namespace wavebound
