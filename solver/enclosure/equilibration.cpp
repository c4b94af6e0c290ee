#include "solver/enclosure/equilibration.h"

#include <algorithm>

namespace wavebound {

Equilibration::Equilibration(const WaveSystem& system, const CellCoefficients& coefficients)
    : system_(system),
      coefficients_(coefficients),
      solver_(system, coefficients.ranges),
      gaps_{StageVector(system.mesh->cells())} {
  if (std::ranges::count(coefficients.rough, 0) == system.mesh->cells()) return;
  endsOfA_.assign(2, system.mesh->a.values());
  for (int cell = 0; cell < system.mesh->cells(); ++cell) {
    for (int q = 0; coefficients.rough[cell] != 0 && q < endsOfA_[0].rows(); ++q) {
      endsOfA_[0](cell, q) = coefficients.ranges[cell].low;
      endsOfA_[1](cell, q) = coefficients.ranges[cell].high;
    }
  }
}

std::size_t Equilibration::floatingPieces() const {
  const RunMesh& mesh = *system_.mesh;
  return FloatingPieces(*mesh.geometry, mesh.opposite, mesh.layout).areas.size();
}

FluxDemand Equilibration::demandAt(int index, const StageDemand& demand) {
  Stage& stage = stages_[index];
  const auto take = [&](const StageVector* all, auto& values) {
    if (all != nullptr) values.resize(all->size());
    for (std::size_t i = 0; all != nullptr && i < all->size(); ++i) values[i] = (*all)[i][index];
    return all != nullptr ? &values : nullptr;
  };
  FluxDemand result{.z = take(demand.z, stage.z), .discrete = take(demand.nodalDivergence, stage.nodal)};
  if (take(demand.wallMoments, stage.walls.moments) != nullptr) result.walls = &stage.walls;
  if (demand.source != nullptr) result.data = (*demand.source)[index];
  if (demand.sampledDivergence == nullptr) return result;

  const Quadrature& quadrature = system_.space.quadrature();
  if (stage.sampled.empty()) stage.sampled = Samples(quadrature.cells(), quadrature.points());
  system_.workers().forEach(quadrature.cells(), quadrature.chunk(), [&](int begin, int end) {
    const Stages* value = &(*demand.sampledDivergence)[static_cast<std::size_t>(begin) * quadrature.points()];
    for (int cell = begin; cell < end; ++cell) {
      for (int q = 0; q < quadrature.points(); ++q) stage.sampled(cell, q) = (*value++)[index];
    }
  });
  result.data.add(-1, stage.sampled);
  return result;
}

const FluxGaps& Equilibration::gaps(const StageDemand& demand) {
  std::array<FluxDemand, stageCount> demands;
  for (int stage = 0; stage < stageCount; ++stage) demands[stage] = demandAt(stage, demand);
  solver_.solve(demands, fluxes_);

  gaps_.imbalances.resize(fluxes_[0].imbalances.size());
  Squares gap, other;
  for (int stage = 0; stage < stageCount; ++stage) {
    const Flux& flux = fluxes_[stage];
    for (std::size_t piece = 0; piece < flux.imbalances.size(); ++piece)
      gaps_.imbalances[piece][stage] = flux.imbalances[piece];
    // The gap is convex in a, so the two ends of a range together are above every value between.
    solver_.measureGap(demands[stage], flux, gap, endsOfA_.empty() ? nullptr : &endsOfA_.front());
    if (!endsOfA_.empty()) solver_.measureGap(demands[stage], flux, other, &endsOfA_.back());
    for (std::size_t cell = 0; cell < gaps_.squares.size(); ++cell)
      gaps_.squares[cell][stage] = gap.cells[cell] + (coefficients_.rough[cell] != 0 ? other.cells[cell] : 0);
  }
  return gaps_;
}

}  // namespace wavebound
