#pragma once

#include <memory>
#include <optional>

#include "solver/fem/sampled_function.h"
#include "solver/guarantee/culprit.h"
#include "solver/guarantee/misses.h"
#include "solver/guarantee/open_wall.h"
#include "solver/guarantee/weights.h"
#include "solver/problem/time_grid.h"
#include "solver/problem/wave_data.h"

namespace wavebound {

/// How a solver samples the data on one mesh.
struct SampledMesh {
  std::shared_ptr<const Mesh> mesh;
  int ruleDegree = 2;      ///< of the source
  int initialDegree = 2;   ///< of u₀ and u₁
  bool separated = false;  ///< whether the source is sampled shape by shape
  int pointsPerStep = 1;
  std::vector<OpenWall> openWalls;  ///< along which u₀ is sampled, at so many Gauss points each
  int pointsPerWall = 1;
};

/// Whether all counts that cannot be ruled out, or only what samples confirm. Only the first is a bound; the
/// second says where refining would pay.
enum class Counting { proved, confirmed };

/// Adds up how far the solution can be moved by what quadrature misses of u₀, u₁ and f, step by step. The
/// bounds, the enclosure and the planner all use it.
class UnseenData {
 public:
  /// The first three must outlive it. All searches together may do about this `work`; see Goal.
  UnseenData(const WaveData& data, const DataFunction& source, const TimeGrid& grid,
             const weights::Levers& levers, double work, std::stop_token stop,
             Counting counting = Counting::proved);
  ~UnseenData();

  /// The first mesh, and each later one before its first step. A search may stop once its effect is below
  /// `negligible`, here and below. With `resamplesStart`, the new mesh's samples of u₀ enter C(u₀, u₀) too.
  void useMesh(const SampledMesh& sampled, double negligible, bool resamplesStart = false);

  /// Steps come in order, from 1. Returns the most that the miss within this step can come to.
  double step(int n, double negligible);

  /// Up to the latest step; infinite if there is no bound.
  double total() const;
  /// The part of it that shorter steps would lower.
  double inTime() const;
  /// The datum with the largest part.
  Culprit culprit() const;
  /// Squares, in proportion to each cell's share of what the present mesh has missed.
  std::vector<double> cells() const;

 private:
  class Implementation;
  std::unique_ptr<Implementation> implementation_;
};

}  // namespace wavebound
