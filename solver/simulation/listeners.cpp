#include "solver/simulation/listeners.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solver/base/errors.h"
#include "solver/formula/spelling.h"

namespace wavebound {

Listeners::Listeners(const Problem& problem, const Mesh& base) : probeCount_(problem.probes.size()) {
  for (const ProbePoint& probe : problem.probes) points_.push_back(probe.at);
  for (const CutLine& cut : problem.cuts) {
    for (int i = 0; i < pointsPerCut; ++i)
      points_.push_back(cut.from + i / (pointsPerCut - 1.0) * (cut.to - cut.from));
  }
  const std::vector<CellPlace> places = locatePoints(base, points_);
  for (std::size_t index = 0; index < probeCount_; ++index) {
    if (places[index].cell >= 0) continue;
    throw InputError("probes[" + std::to_string(index) + "]",
                     "The probe " + quote(nameOfProbe(problem, index)) + " at " + describe(points_[index]) +
                         " lies outside the domain as it is meshed. Move it inside, or remove it.");
  }
  for (std::size_t index = 0; index < problem.cuts.size(); ++index) {
    const std::span own = std::span(places).subspan(probeCount_ + index * pointsPerCut, pointsPerCut);
    if (std::ranges::count(own, -1, &CellPlace::cell) < pointsPerCut) continue;
    throw InputError("cuts[" + std::to_string(index) + "]", "The cut " + quote(nameOfCut(problem, index)) +
                                                                " misses the domain. Move it, or remove it.");
  }
}

void Listeners::listen(const Step& step) {
  if (points_.empty()) return;
  const Space& space = step.value.system->space;
  const PointValues& evaluator = evaluators_.get(step.value.system, space.quadrature().mesh(),
                                                 space.element(), space.cellUnknowns(), points_);
  const std::vector<double> before = std::exchange(values_, evaluator.of(*step.value.solution));
  time_ = step.span.t;
  if (step.span.n == 0) {
    peaks_.assign(probeCount_, 0);
    integrals_.assign(points_.size(), 0);
  }
  probes_.assign(values_.begin(), values_.begin() + static_cast<std::ptrdiff_t>(probeCount_));
  for (std::size_t i = 0; i < probeCount_; ++i) peaks_[i] = std::max(peaks_[i], std::abs(values_[i]));
  for (std::size_t i = probeCount_; step.span.n > 0 && i < values_.size(); ++i)
    integrals_[i] += step.span.k / 2 * (before[i] * before[i] + values_[i] * values_[i]);
}

std::vector<CutProfile> Listeners::cuts() const {
  std::vector<CutProfile> profiles((points_.size() - probeCount_) / pointsPerCut);
  for (std::size_t i = probeCount_; i < points_.size(); ++i) {
    CutProfile& profile = profiles[(i - probeCount_) / pointsPerCut];
    profile.values.push_back(values_[i]);
    profile.rootMeanSquare.push_back(time_ > 0 ? std::sqrt(integrals_[i] / time_) : std::abs(values_[i]));
  }
  return profiles;
}

}  // namespace wavebound
