#pragma once

#include "solver/estimators/elliptic_estimator.h"

namespace wavebound {

/// What is measured at the end of a step, whatever the scheme. Shares, where kept, are on Tⁿ.
struct Estimates {
  double norm = 0;
  double energy = 0;
  double residual = 0;    ///< E of Uⁿ
  double residualDt = 0;  ///< E of ∂Uⁿ
  Squares b, d;

  std::optional<Squares> error;  ///< ‖Uⁿ − u(tⁿ)‖², where u is known
  std::optional<FluxMeasures> flux;
};

/// Adds the shares of the cells of an overlay up into the cells of a coarser mesh.
void gatherShares(std::span<Squares* const> all, const RunMesh& overlay, const RunMesh& mesh);

/// Estimates the steps of one run in turn.
class StepEstimator {
 public:
  /// The constants of the coefficient are taken from the meshes as they come.
  StepEstimator(const Setting& setting, SystemStore& systems, EllipticKind kind, const Constants& constants);

  Estimates estimate(const Step& step, PerCell shares);

  const Constants& constants() const { return constants_; }
  const EllipticEstimator& elliptic() const { return *elliptic_; }

 private:
  /// The exact solution on one system, at the points of the error's rule.
  struct SampledExact {
    SampledExact(const DataFunction& exact, const WaveSystem& system, int ruleDegree);

    Squares errorOf(const Step& step, PerCell shares);

    std::unique_ptr<const Quadrature> finerRule;  ///< unless the system's own will do
    std::unique_ptr<const Space> onFinerRule;
    const Space& space;
    SampledFunction function;
    Samples room;
  };

  Squares errorOf(const Step& step, PerCell shares);

  Constants constants_;
  std::unique_ptr<EllipticEstimator> elliptic_;

  std::optional<DataFunction> exact_;
  int errorRuleDegree_;
  PerSystem<ResidualMeter> meters_;
  PerSystem<SampledExact> sampledExact_;
};

}  // namespace wavebound
