#pragma once

#include "solver/estimators/elliptic_estimator.h"
#include "solver/estimators/time_terms.h"

namespace wavebound {

/// Everything that one step contributes to the bounds. Shares, where kept, are on Tⁿ.
struct Estimates {
  double norm = 0;
  double energy = 0;
  double residual = 0;    ///< E of Uⁿ
  double residualDt = 0;  ///< E of ∂Uⁿ
  Squares b, d;
  TimeEstimates time;            ///< all zero on step 0 and in the semidiscrete scheme
  std::optional<Squares> error;  ///< ‖Uⁿ − u(tⁿ)‖², where u is known
};

/// Estimates the steps of one run in turn.
class StepEstimator {
 public:
  /// The constants of the coefficient are taken from the meshes as they come.
  StepEstimator(const Setting& setting, EllipticKind kind, const Constants& constants);

  Estimates estimate(const Step& step, Shares shares);

  const Constants& constants() const { return constants_; }
  const EllipticEstimator& elliptic() const { return *elliptic_; }

 private:
  struct SampledExact {
    SampledFunction function;
    Samples room;
    SampledExact(const DataFunction& exact, const Quadrature& quadrature) : function(exact, quadrature) {}
  };

  Constants constants_;
  std::unique_ptr<EllipticEstimator> elliptic_;
  std::optional<TimeTerms> timeTerms_;
  std::optional<DataFunction> exact_;
  PerMesh<ResidualMeter> meters_;
  PerMesh<SampledExact> sampledExact_;
};

}  // namespace wavebound
