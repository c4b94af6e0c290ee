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

StageSource::StageSource(WaveSystem& system)
    : system_(system), zero_(system.mesh->setting.data.f.constant() == 0.0) {}

void StageSource::moveTo(double start, double k) {
  if (zero_ && !system_.driven.pushes()) return;
  if (!zero_) project(start, k);
  loads_.resize(system_.space.unknowns() + 1);
  std::array<Vector, stageCount> loads;
  for (int j = 0; j < stageCount; ++j) {
    system_.load(stages_[j], {}, loads[j]);
    pushing_[j] = system_.driven.pushing({{1, start + k * gaussMethod().points[j]}});
    system_.driven.forEachLoad(pushing_[j], [&](int unknown, double part) { loads[j][unknown] += part; });
  }
  forEachVectorised(system_.workers(), system_.space.unknowns(), rowChunk, [&](int i) {
    for (int j = 0; j < stageCount; ++j) loads_[i][j] = loads[j][i];
  });
}

void StageSource::project(double start, double k) {
  static const LineRule rule = gaussRule(samplesPerStep);
  // From the samples: Pf at each stage, and then the modes beyond it, each times the root of its mean square.
  static const Table table(samplesPerStep, samplesPerStep, [](int row, int g) {
    const auto mode = [g](int m) { return (2 * m + 1) * rule.weights[g] * legendre(m, rule.points[g]); };
    if (row >= stageCount) return mode(row) / std::sqrt(2 * row + 1);
    double entry = 0;
    for (int m = 0; m < stageCount; ++m) entry += legendre(m, gaussMethod().points[row]) * mode(m);
    return entry;
  });
  const Source& source = system_.mesh->source;
  std::array<DataSum, samplesPerStep> f;
  for (int g = 0; g < samplesPerStep; ++g) f[g] = source.at(start + k * rule.points[g], rooms_[g]);
  if (!source.separated()) {
    system_.workers().forEachPack(static_cast<int>(rooms_[0].size()), rowChunk, [&]<class Pack>(int i) {
      CellValues<Pack> samples, values;
      for (int g = 0; g < samplesPerStep; ++g) samples[g] = simd::load<Pack>(rooms_[g].data() + i);
      table.apply(samples.data(), values);
      for (int row = 0; row < samplesPerStep; ++row) simd::store(rooms_[row].data() + i, values[row]);
    });
  }
  rest_ = 0;
  for (int row = 0; row < samplesPerStep; ++row) {
    DataSum sum = source.separated() ? DataSum() : f[row];
    for (int g = 0; source.separated() && g < samplesPerStep; ++g) sum = sum + table(row, g) * f[g];
    if (row < stageCount) {
      stages_[row] = sum;
    } else {
      rest_ += source.squaredNorm(sum);
    }
  }
}

}  // namespace wavebound
