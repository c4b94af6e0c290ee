#pragma once

#include "solver/guarantee/source_misses.h"
#include "solver/problem/wave_data.h"

namespace wavebound {

/// Adds up how far the solution can be moved by what quadrature misses of u₀, u₁ and f, step by step. The
/// bounds, the enclosure and the planner all use it.
class UnseenData {
 public:
  /// The first three must outlive it. All searches together may do about this `work`; see Goal.
  UnseenData(const WaveData& data, const DataFunction& source, const TimeGrid& grid,
             const weights::Levers& levers, double work, std::stop_token stop,
             Counting counting = Counting::proved);
  UnseenData(const UnseenData&) = delete;

  /// The first mesh, and each later one before its first step. A search may stop once its effect is below
  /// `negligible`, here and below. With `resamplesStart`, the new mesh's samples of u₀ enter C(u₀, u₀) too.
  void useMesh(const SampledMesh& sampled, double negligible, bool resamplesStart = false);

  /// Steps come in order, from 1. Returns the most that the miss within this step can come to.
  double step(int n, double negligible);

  /// Up to the latest step; infinite if there is no bound.
  double total() const;
  /// The part of it that shorter steps would lower.
  double inTime() const { return effectOf(ledger_.inTime); }
  /// The datum with the largest part.
  Culprit culprit() const;
  /// Squares, in proportion to each cell's share of what the present mesh has missed.
  std::vector<double> cells() const;

 private:
  double effectOf(const Account& account) const;

  const WaveData& data_;
  const DataFunction& source_;
  Ledger ledger_;
  std::unique_ptr<SourceMisses> ofSource_;
  int meshSince_ = 0;
};

}  // namespace wavebound
