#include "solver/estimators/elliptic_estimator.h"

#include "solver/estimators/enriched_estimator.h"
#include "solver/estimators/flux_estimator.h"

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

template <class Estimator>
std::unique_ptr<EllipticEstimator> make(SystemStore& /*systems*/) {
  return std::make_unique<Estimator>();
}

struct Entry {
  std::unique_ptr<EllipticEstimator> (*make)(SystemStore&);
  std::vector<Hypothesis> hypotheses;
};

/// In the order of the enumeration EllipticKind. The traits are in problem/schemes.cpp.
const Entry& entryOf(EllipticKind kind) {
  using enum Hypothesis;
  const auto ofDuality = [](std::vector<Hypothesis> more) {
    more.insert(more.end(), {convexDomain, lipschitzCoefficient, triangles, computedPoincareConstant,
                             fixedWalls, noDamping, wallsAtRest});
    return more;
  };
  static const std::array table{
      Entry{make<ExplicitEstimator>, ofDuality({})},
      Entry{make<ResidualEstimator>, ofDuality({knownEllipticConstant})},
      Entry{[](SystemStore& /*systems*/) { return makeEnrichedEstimator(); }, ofDuality({})},
      Entry{makeFluxEstimator,
            {triangles, computedPoincareConstant, noLeakingVertex, boundedAbsorption, wallsAtRest}}};
  return table.at(static_cast<std::size_t>(kind));
}

}  // namespace

ValueAndRate<Residuals> measureResiduals(const Step& step, ValueAndRate<ResidualMeter*> meters,
                                         ValueAndRate<const Vector*> solutions, PerCell shares) {
  const ResidualInput value{*solutions[0], step.value.load(), *step.value.velocity, step.value.g};
  const ResidualInput rate{*solutions[1], step.rate.load(), *step.rate.velocity, step.rate.g};
  if (step.coarsening.empty()) return meters[0]->measure(value, rate, shares);
  return {meters[0]->measure(value, {}, shares), meters[1]->measure(rate, step.coarsening, shares)};
}

std::vector<Hypothesis> hypothesesOf(EllipticKind kind) { return entryOf(kind).hypotheses; }

std::unique_ptr<EllipticEstimator> makeEllipticEstimator(EllipticKind kind, SystemStore& systems) {
  return entryOf(kind).make(systems);
}

}  // namespace wavebound
