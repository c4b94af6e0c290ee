#pragma once

#include "solver/bounds/bound.h"
#include "solver/bounds/step_function.h"

namespace wavebound {

/// η₅, what damping and open walls add to a bound whose elliptic estimator is `flux`.
///
/// With their form C, the error equation has C(m, ·) on its right, where m = ε + D − u₀ and the drift
/// D(t) = U(t) − ∫₀ᵗ (the velocity with which the drag was taken). That costs (½∫C(m, m) dt)^½.
class AbsorptionTerm {
 public:
  AbsorptionTerm();
  ~AbsorptionTerm();

  /// weight(x)·values, for a function on one of the run's systems.
  struct Part {
    Polynomial weight;
    SystemPtr system;
    const Vector* values;
  };
  /// D(t) − D(tⁿ⁻¹) within a step.
  struct Drift {
    std::vector<Part> everywhere;
    std::vector<Part> onWalls;  ///< besides
  };

  /// For each step from 0 on. `bend` is what C(ε, ε)^½ may have within the step beyond its values at the
  /// nodes.
  ///   η₅ = (½ Σ kμ²)^½,   μ = (∫₀¹ C(D − u₀, D − u₀) dx)^½ + max{wⁿ, wⁿ⁻¹} + bend
  void add(const Step& step, const StepMeasures& measures, const Drift& drift, double bend, HistoryRow& row,
           Maps& maps);

  /// Whether add() reads the drift.
  static bool applies(const Step& step, const StepMeasures& measures) {
    return measures.estimates.flux && step.value.system->absorbs() && step.span.n > 0;
  }

 private:
  class Overlay;

  std::unique_ptr<Overlay> overlay_;
  double wBefore_ = 0;
  double sum_ = 0;
};

}  // namespace wavebound
