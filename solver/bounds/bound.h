#pragma once

#include <numbers>

#include "solver/bounds/term.h"
#include "solver/estimators/step_estimator.h"

namespace wavebound {

/// How well the run starts, at the time t of a row.
struct InitialErrors {
  double elliptic = 0;  ///< b⁰
  double ofU = 0;       ///< ‖u₀ − U⁰‖
  double ofV = 0;       ///< ‖u₁ − V⁰‖

  double t = 0;
  double poincareTime = 0;  ///< √(C_Ω/α); infinite where a wall is not fixed or there is damping

  /// √2 (b⁰ + ‖u₀ − U⁰‖) + min{2t, √(2C_Ω/α)} ‖u₁ − V⁰‖
  double ofPaper() const {
    return std::numbers::sqrt2 * (elliptic + ofU) + std::min(2 * t, std::numbers::sqrt2 * poincareTime) * ofV;
  }
  /// b⁰ + ‖u₀ − U⁰‖ + min{t, √(C_Ω/α)} ‖u₁ − V⁰‖
  double sharp() const { return elliptic + ofU + std::min(t, poincareTime) * ofV; }
};

/// What a bound is told of a step, besides what its own integrator says.
struct StepMeasures {
  const TimeSpan& span;
  const Estimates& estimates;
  const Constants& constants;
  const InitialErrors& initial;
  PerCell shares;
  SystemStore& systems;
};

/// Each term's part in one step, with the cells' shares of it where they were asked for.
using Maps = PerQuantity<Squares>;

/// Adds the steps of one scheme up into its terms.
class Bound {
 public:
  virtual ~Bound() = default;

  /// For each step from 0 on. Moves the declared terms in `row` to the end of the step, and sets the maps of
  /// those that are not the estimator's. The totals `bound` and `bound_sharp` follow from the declaration.
  virtual void add(const StepMeasures& measures, HistoryRow& row, Maps& maps) = 0;
};

/// Adds the maps that are set so far, which lie on an overlay, up into the cells of the step's own mesh.
inline void gatherMaps(Maps& maps, const RunMesh& overlay, const RunMesh& mesh) {
  std::array<Squares*, quantityCount> all{};
  for (std::size_t i = 0; i < all.size(); ++i) all[i] = &maps.values[i];
  gatherShares(all, overlay, mesh);
}

}  // namespace wavebound
