#include "solver/enclosure/stage_space.h"

#include "solver/enclosure/gauss.h"

namespace wavebound {

StageSpace::StageSpace(const Space& space)
    : space_(space),
      toPoints_(points(), space.element().size(), [&](int q, int i) { return space.basis(q)[i]; }),
      toNodes_(space.element().size(), points(), [&](int i, int q) { return space.basis(q)[i]; }) {}

void StageSpace::load(const StageVector& atPoints, StageVector& result) {
  const Quadrature& quadrature = space_.quadrature();
  const std::size_t nodes = space_.element().size();
  locals_.resize(cells() * nodes);
  forEachVectorised(quadrature.workers(), cells(), cellChunk, [&](int cell) {
    CellValues<Stages> weighted, local;
    const Stages* values = &atPoints[static_cast<std::size_t>(cell) * points()];
    for (int q = 0; q < points(); ++q) weighted[q] = quadrature.weightAt(cell, q) * values[q];
    toNodes_.apply(weighted.data(), local);
    std::copy_n(local.begin(), nodes, &locals_[cell * nodes]);
  });
  // Neighbouring cells add to the same unknowns, so one thread does it all.
  result.assign(space_.unknowns() + 1, Stages{});
  forEachVectorised(quadrature.workers(), cells(), cells(), [&](int cell) {
    for (std::size_t i = 0; i < nodes; ++i)
      result[space_.cellUnknowns()(cell, i)] += locals_[cell * nodes + i];
  });
  result.back() = Stages{};
}

StageSource::StageSource(const WaveSystem& system)
    : mesh_(*system.mesh), zero_(mesh_.setting.data.f.constant() == 0.0), space_(system.space) {
  if (!zero_) atPoints_ = space_.zeroAtPoints();
}

void StageSource::moveTo(double start, double k) {
  if (zero_) return;
  static const LineRule rule = gaussRule(samplesPerStep);
  std::array<DataSum, samplesPerStep> modes;
  for (int g = 0; g < samplesPerStep; ++g) {
    const DataSum f = mesh_.source.at(start + k * rule.points[g], rooms_[g]);
    for (int m = 0; m < samplesPerStep; ++m)
      modes[m] = modes[m] + ((2 * m + 1) * rule.weights[g] * legendre(m, rule.points[g])) * f;
  }
  rest_ = 0;
  for (int m = stageCount; m < samplesPerStep; ++m) rest_ += mesh_.source.squaredNorm(modes[m]) / (2 * m + 1);

  std::array<DataSum, stageCount> stages;
  for (int i = 0; i < stageCount; ++i) {
    for (int m = 0; m < stageCount; ++m)
      stages[i] = stages[i] + legendre(m, gaussMethod().points[i]) * modes[m];
  }
  const std::size_t points = space_.points();
  mesh_.setting.workers.forEachPack(mesh_.cells(), mesh_.quadrature.chunk(), [&]<class Pack>(int first) {
    const int lanes = std::min(simd::width<Pack>, mesh_.cells() - first);
    for (std::size_t q = 0; q < points; ++q) {
      std::array<Pack, stageCount> values;
      for (int i = 0; i < stageCount; ++i) values[i] = stages[i].at<Pack>(first, q);
      for (int lane = 0; lane < lanes; ++lane)
        atPoints_[(first + lane) * points + q] =
            Stages{values[0][lane], values[1][lane], values[2][lane], values[3][lane]};
    }
  });
  space_.load(atPoints_, loads_);
}

}  // namespace wavebound
