#include "solver/estimators/elliptic_estimator.h"

#include "solver/estimators/enriched_estimator.h"

namespace wavebound {
namespace {

/// C_el·E, Theorem 3.7. Only as reliable as the user's guess at C_el.
class ResidualEstimator final : public EllipticEstimator {
  ValueAndRate<Squares> estimate(const Step& /*step*/, const ValueAndRate<Residuals>& residuals,
                                 const Constants& constants, PerCell /*shares*/) override {
    return {scaled(constants.cEl, residuals[0].classical), scaled(constants.cEl, residuals[1].classical)};
  }
};

/// C_reg·(Σ η_K²)^½. It needs a dual solution in H², and so a convex domain and a Lipschitz coefficient.
class ExplicitEstimator final : public EllipticEstimator {
  ValueAndRate<Squares> estimate(const Step& /*step*/, const ValueAndRate<Residuals>& residuals,
                                 const Constants& constants, PerCell /*shares*/) override {
    return {scaled(constants.cReg(), residuals[0].certified),
            scaled(constants.cReg(), residuals[1].certified)};
  }
};

}  // namespace

ValueAndRate<Residuals> measureResiduals(const Step& step, ValueAndRate<ResidualMeter*> meters,
                                         ValueAndRate<const Vector*> solutions, PerCell shares) {
  const ResidualInput value{*solutions[0], step.value.load(), *step.value.velocity};
  const ResidualInput rate{*solutions[1], step.rate.load(), *step.rate.velocity};
  if (step.coarsening.empty()) return meters[0]->measure(value, rate, shares);
  return {meters[0]->measure(value, {}, shares), meters[1]->measure(rate, step.coarsening, shares)};
}

std::vector<Hypothesis> hypothesesOf(EllipticKind kind) {
  using enum Hypothesis;
  std::vector<Hypothesis> hypotheses{convexDomain, lipschitzCoefficient, triangles, computedPoincareConstant,
                                     fixedWalls};
  if (kind == EllipticKind::residual) hypotheses.push_back(knownEllipticConstant);
  return hypotheses;
}

std::unique_ptr<EllipticEstimator> makeEllipticEstimator(EllipticKind kind) {
  switch (kind) {
    case EllipticKind::residual:
      return std::make_unique<ResidualEstimator>();
    case EllipticKind::explicitConstants:
      return std::make_unique<ExplicitEstimator>();
    case EllipticKind::enriched:
      return makeEnrichedEstimator();
  }
  return nullptr;
}

}  // namespace wavebound
