#include "solver/estimators/step_products.h"

namespace wavebound {
namespace {

/// R is a quartic in t.
constexpr int modes = 5;

StepIntegrals integrate() {
  StepIntegrals integrals;
  std::array<std::array<double, 4>, modes> residual{};
  const LineRule rule = gaussRule(modes);
  for (int g = 0; g < rule.size(); ++g) {
    const double x = rule.points[g];
    const double w = rule.weights[g];
    for (std::size_t i = 0; i < integrals.velocity.size(); ++i)
      integrals.velocity[i] += w * gramFactors(velocityWeights(x))[i];
    for (std::size_t i = 0; i < integrals.evolution.size(); ++i)
      integrals.evolution[i] += w * gramFactors(evolutionWeights(x))[i];
    double legendre = 1;
    double below = 0;
    for (int m = 0; m < modes; ++m) {
      for (int i = 0; i < 4; ++i)
        residual[m][i] += w * std::sqrt(2 * m + 1) * legendre * residualWeights(x)[i];
      below = std::exchange(legendre, ((2 * m + 1) * (2 * x - 1) * legendre - m * below) / (m + 1));
    }
  }
  integrals.residualModes = {residual[0], residual[1], residual[2]};
  integrals.highModes = std::hypot(residual[3][3], residual[4][3]);
  return integrals;
}

}  // namespace

const StepIntegrals& stepIntegrals() {
  static const StepIntegrals integrals = integrate();
  return integrals;
}

SourceParts<Blend> sourcePartsOf(double k, const StepDifferences& differences) {
  return {(k * k) * differences.dMean, (k * k) * (differences.dMean - differences.dMeanBefore),
          (k * k) * differences.df, (k * k) * (differences.df - differences.dfBefore),
          k * differences.oscillation};
}

}  // namespace wavebound
