#include "solver/estimators/time_terms.h"

namespace wavebound {
namespace {

/// Changing over to nodal values costs about what it saves in this many steps.
constexpr int calmStepsBeforeNodal = 12;

/// The mean of ‖G‖² over the step. Rounding may leave it just below zero.
template <class T>
T meanSquareOfG(const StepIntegrals& integrals, const StepProducts<T>& products) {
  T mean{};
  for (std::size_t i = 0; i < integrals.evolution.size(); ++i) mean += integrals.evolution[i] * products[i];
  return mean;
}

void estimateMeshChange(const Space& space, const Losses& losses, TimeEstimates& estimates) {
  const Vector both = combination(1, losses.now, 1, losses.before);
  const Squares now = squaredNorm({space, &losses.now}, Shares::keep);
  const Squares before = squaredNorm({space, &losses.before}, Shares::keep);
  const Squares sum = squaredNorm({space, &both}, Shares::keep);
  const auto gramOf = [](double a, double b, double ofSum) { return Gram<2>{a, (ofSum - a - b) / 2, b}; };
  const auto meanSquare = [](const Gram<2>& gram) {
    const Gram<2>& factors = stepIntegrals().velocity;
    return std::max(0.0, factors[0] * gram[0] + factors[1] * gram[1] + factors[2] * gram[2]);
  };
  const Gram<2> gram = gramOf(now.total, before.total, sum.total);
  estimates.lostVelocity =
      meanOverStep([&](double x) { return std::sqrt(squaredNormOf(velocityWeights(x), gram)); });

  Squares lost{meanSquare(gram), now.cells};
  for (std::size_t cell = 0; cell < lost.cells.size(); ++cell) {
    lost.cells[cell] = meanSquare(gramOf(now.cells[cell], before.cells[cell], sum.cells[cell]));
  }
  const Squares change = squaredNorm({space, &losses.projectionChange}, Shares::keep);
  estimates.projectionChange = change.root();
  estimates.meshChange = sumOfNorms({&lost, &change});
}

void addHidden(const Squares& hidden, Squares& squares) {
  squares.total += hidden.total;
  for (std::size_t cell = 0; cell < std::min(squares.cells.size(), hidden.cells.size()); ++cell) {
    squares.cells[cell] += hidden.cells[cell];
  }
}

}  // namespace

TimeEstimates TimeTerms::advance(const TimeSpan& span, const StepDifferences& differences, Shares shares) {
  const double k = span.k;
  Discretization& mesh = *differences.mesh;
  TimeEstimates estimates;
  if (differences.losses != nullptr) estimateMeshChange(mesh.space, *differences.losses, estimates);
  estimates.data = scaled(k * k, mesh.source.variance(span, shares));
  estimates.oscillation = std::sqrt(mesh.source.squaredNorm(differences.oscillation));
  estimates.oscillationRate = std::sqrt(mesh.source.squaredNorm(differences.dMean - differences.df));

  const StepProducts<double> products = accumulate(k, differences, shares, estimates);
  std::copy_n(products.begin(), estimates.evolutionGram.size(), estimates.evolutionGram.begin());
  estimates.evolution.total = std::abs(meanSquareOfG(stepIntegrals(), products));
  estimates.residual.total = std::abs(products[residualProduct]);
  estimates.reconstruction.total = std::abs(products[accelerationProduct]);
  estimates.evolutionGram.back() += gamma_.hidden().total;
  addHidden(gamma_.hidden(), estimates.evolution);
  addHidden(residual_.hidden(), estimates.residual);
  estimates.evolutionMean = meanOverStep(
      [&](double x) { return std::sqrt(squaredNormOf(evolutionWeights(x), estimates.evolutionGram)); });
  estimates.residual = scaled(k, std::move(estimates.residual));
  estimates.reconstruction = scaled(std::sqrt(3.0) * k, std::move(estimates.reconstruction));
  return estimates;
}

StepProducts<double> TimeTerms::accumulate(double k, const StepDifferences& differences, Shares shares,
                                           TimeEstimates& estimates) {
  const bool calm = differences.losses == nullptr && differences.mesh->source.separated();
  calmSteps_ = calm ? calmSteps_ + 1 : 0;
  if (nodal_ && (!calm || shares == Shares::keep)) {
    gamma_.values() = nodal_->gamma();
    residual_.values() = nodal_->residual();
  }
  if (!calm) nodal_.reset();
  gamma_.moveTo(differences.mesh);
  residual_.moveTo(differences.mesh);
  if (calmSteps_ == calmStepsBeforeNodal) nodal_.emplace(k, differences, gamma_.values(), residual_.values());
  if (!nodal_) return accumulateAtPoints(k, differences, shares, estimates);
  // The totals stay the nodal ones, so that looking at a run does not change its rounding.
  if (shares == Shares::keep) accumulateAtPoints(k, differences, shares, estimates);
  return nodal_->advance(k, differences);
}

StepProducts<double> TimeTerms::accumulateAtPoints(double k, const StepDifferences& differences,
                                                   Shares shares, TimeEstimates& estimates) {
  const Space& space = differences.mesh->space;
  const Quadrature& quadrature = space.quadrature();
  const StepIntegrals integrals = stepIntegrals();
  const SourceParts<Blend> source = sourcePartsOf(k, differences);
  Samples& gammas = gamma_.values();
  Samples& residuals = residual_.values();
  estimates.evolution.cells = estimates.residual.cells = estimates.reconstruction.cells =
      roomForShares(shares, quadrature.cells());

  return space.withCounts([&](auto nodes, auto points) {
    const auto kernel = [&]<class Pack>(int cell, StepProducts<Pack>& totals) {
      Space::Local<Pack> z, dz, dzBefore, acceleration;
      space.gather(*differences.z, cell, nodes, z);
      space.gather(*differences.dz, cell, nodes, dz);
      space.gather(*differences.dzBefore, cell, nodes, dzBefore);
      const bool accelerationIsZ = differences.acceleration == differences.z;
      if (!accelerationIsZ) space.gather(*differences.acceleration, cell, nodes, acceleration);
      StepProducts<Pack> products{};
      for (int q = 0; q < points; ++q) {
        const auto at = [&](const Space::Local<Pack>& local) {
          return contract(space.basis(q, nodes), local, nodes);
        };
        const Pack zHere = at(z);
        Pack gamma = gammas.load<Pack>(cell, q);
        Pack residual = residuals.load<Pack>(cell, q);
        const StepFields<Pack> fields = advanceFields<Pack>(
            integrals, k, {accelerationIsZ ? zHere : at(acceleration), zHere, at(dz), at(dzBefore)},
            source.map([&](const Blend& blend) { return blend.at<Pack>(cell, q); }), gamma, residual);
        gammas.store(cell, q, gamma);
        residuals.store(cell, q, residual);
        addProducts(quadrature.weight<Pack>(cell, q), fields, fields, products);
      }
      for (std::size_t i = 0; i < totals.size(); ++i) totals[i] += products[i];
      if (shares == Shares::skip) return;
      simd::store(&estimates.evolution.cells[cell], simd::abs(meanSquareOfG(integrals, products)));
      simd::store(&estimates.residual.cells[cell], products[residualProduct]);
      simd::store(&estimates.reconstruction.cells[cell], products[accelerationProduct]);
    };
    return quadrature.workers().sumPacks<std::tuple_size_v<StepProducts<double>>>(quadrature.cells(),
                                                                                  quadrature.chunk(), kernel);
  });
}

}  // namespace wavebound
