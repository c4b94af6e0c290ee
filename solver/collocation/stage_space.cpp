#include "solver/collocation/stage_space.h"

#include <cmath>
#include "solver/collocation/gauss.h"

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
    : mesh_(*system.mesh),
      driven_(system.driven),
      zero_(mesh_.setting.data.f.constant() == 0.0),
      space_(system.space) {
  if (!zero_) atPoints_ = space_.zeroAtPoints();
}

void StageSource::moveTo(double start, double k) {
  if (!zero_) sampleSource(start, k);
  if (!driven_.pushes()) return;
  if (zero_) loads_ = space_.zeroAtNodes();
  for (int j = 0; j < stageCount; ++j) {
    pushing_[j] = driven_.pushing({{1, start + k * gaussMethod().points[j]}});
    driven_.forEachLoad(pushing_[j], [&](int unknown, double part) { loads_[unknown][j] += part; });
  }
}

void StageSource::sampleSource(double start, double k) {
  static const LineRule rule = gaussRule(samplesPerStep);
  // From the samples: Pf at each stage, and then the modes beyond it, each times the root of its mean square.
  static const Table table(samplesPerStep, samplesPerStep, [](int row, int g) {
    const auto mode = [g](int m) { return (2 * m + 1) * rule.weights[g] * legendre(m, rule.points[g]); };
    if (row >= stageCount) return mode(row) / std::sqrt(2 * row + 1);
    double entry = 0;
    for (int m = 0; m < stageCount; ++m) entry += legendre(m, gaussMethod().points[row]) * mode(m);
    return entry;
  });
  std::array<DataSum, samplesPerStep> f;
  for (int g = 0; g < samplesPerStep; ++g) f[g] = mesh_.source.at(start + k * rule.points[g], rooms_[g]);

  const Quadrature& quadrature = mesh_.quadrature;
  const std::size_t points = space_.points();
  const auto kernel = [&]<class Pack>(int first, std::array<Pack, 1>& rest) {
    const int lanes = std::min(simd::width<Pack>, mesh_.cells() - first);
    CellValues<Pack> samples, values;
    for (int q = 0; q < quadrature.points(); ++q) {
      for (int g = 0; g < samplesPerStep; ++g) samples[g] = f[g].at<Pack>(first, q);
      table.apply(samples.data(), values);
      for (int m = stageCount; m < samplesPerStep; ++m)
        rest[0] += quadrature.weight<Pack>(first, q) * values[m] * values[m];
      for (int lane = 0; lane < lanes; ++lane) {
        for (int j = 0; j < stageCount; ++j) atPoints_[(first + lane) * points + q][j] = values[j][lane];
      }
    }
  };
  rest_ = quadrature.workers().sumPacks<1>(mesh_.cells(), quadrature.chunk(), kernel)[0];
  space_.load(atPoints_, loads_);
}

}  // namespace wavebound
