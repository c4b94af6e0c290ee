#include "solver/estimators/time_terms.h"

namespace wavebound {
namespace {

/// R is a quartic in t, with as many coefficients in the Legendre polynomials.
constexpr int modes = 5;

constexpr std::array<double, 3> atStart = evolutionWeights(0);
constexpr std::array<double, 4> atEnd = residualWeights(1);

/// The entries of the Gram matrix of G.
constexpr std::size_t products = std::tuple_size_v<Gram<3>>;

/// Integrals over the step of the weights in time_reconstruction.h.
struct StepIntegrals {
  Gram<2> velocity{};
  Gram<3> evolution{};
  /// ∫R² = Σ (R(tⁿ⁻¹) if m = 0, + Σ residualModes[m][i]·fieldᵢ)², which has no cancellation left in it.
  std::array<std::array<double, 4>, modes> residualModes{};

  StepIntegrals() {
    const LineRule rule = gaussRule(modes);
    for (int g = 0; g < rule.size(); ++g) {
      const double x = rule.points[g];
      const double w = rule.weights[g];
      for (std::size_t i = 0; i < velocity.size(); ++i) velocity[i] += w * gramFactors(velocityWeights(x))[i];
      for (std::size_t i = 0; i < evolution.size(); ++i)
        evolution[i] += w * gramFactors(evolutionWeights(x))[i];
      double legendre = 1;
      double below = 0;
      for (int m = 0; m < modes; ++m) {
        for (int i = 0; i < 4; ++i)
          residualModes[m][i] += w * std::sqrt(2 * m + 1) * legendre * residualWeights(x)[i];
        below = std::exchange(legendre, ((2 * m + 1) * (2 * x - 1) * legendre - m * below) / (m + 1));
      }
    }
  }
};

const StepIntegrals& stepIntegrals() {
  static const StepIntegrals integrals;
  return integrals;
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

  gamma_.moveTo(differences.mesh);
  residual_.moveTo(differences.mesh);
  accumulate(k, differences, shares, estimates);
  estimates.evolutionGram.back() += gamma_.hidden().total;
  addHidden(gamma_.hidden(), estimates.evolution);
  addHidden(residual_.hidden(), estimates.residual);
  estimates.evolutionMean = meanOverStep(
      [&](double x) { return std::sqrt(squaredNormOf(evolutionWeights(x), estimates.evolutionGram)); });
  estimates.residual = scaled(k, std::move(estimates.residual));
  estimates.reconstruction = scaled(std::sqrt(3.0) * k, std::move(estimates.reconstruction));
  return estimates;
}

// One pass over the points advances γ and R, and leaves the means of ‖G‖² and ‖R‖², and ‖k∂²U‖².
void TimeTerms::accumulate(double k, const StepDifferences& differences, Shares shares,
                           TimeEstimates& estimates) {
  const Space& space = differences.mesh->space;
  const Quadrature& quadrature = space.quadrature();
  const StepIntegrals integrals = stepIntegrals();
  Samples& gamma = gamma_.values();
  Samples& residual = residual_.values();
  estimates.evolution.cells = estimates.residual.cells = estimates.reconstruction.cells =
      roomForShares(shares, quadrature.cells());
  const Blend meanRate = (k * k) * differences.dMean;
  const Blend meanBend = (k * k) * (differences.dMean - differences.dMeanBefore);
  const Blend rate = (k * k) * differences.df;
  const Blend bend = (k * k) * (differences.df - differences.dfBefore);
  const Blend oscillation = k * differences.oscillation;

  const auto sums = space.withCounts([&](auto nodes, auto points) {
    const auto kernel = [&]<class Pack>(int cell, std::array<Pack, products + 2>& totals) {
      Space::Local<Pack> z, dz, dzBefore, acceleration;
      space.gather(*differences.z, cell, nodes, z);
      space.gather(*differences.dz, cell, nodes, dz);
      space.gather(*differences.dzBefore, cell, nodes, dzBefore);
      if (differences.acceleration == differences.z) {
        for (int i = 0; i < nodes; ++i) acceleration[i] = z[i];
      } else {
        space.gather(*differences.acceleration, cell, nodes, acceleration);
      }
      std::array<Pack, products + 2> cellSums{};
      for (int q = 0; q < points; ++q) {
        const double* basis = space.basis(q);
        const Pack weight = quadrature.weight<Pack>(cell, q);
        const Pack zRate = (k * k) * contract(basis, dz, nodes);
        const Pack zBend = zRate - (k * k) * contract(basis, dzBefore, nodes);

        // γ moves so that G is continuous.
        std::array<Pack, 3> g{meanRate.at<Pack>(cell, q) - zRate, meanBend.at<Pack>(cell, q) - zBend};
        g[2] = gamma.load<Pack>(cell, q) + atStart[0] * g[0] + atStart[1] * g[1];
        gamma.store(cell, q, g[2]);
        for (int i = 0, at = 0; i < 3; ++i) {
          for (int j = i; j < 3; ++j) cellSums[at++] += weight * g[i] * g[j];
        }

        const std::array<Pack, 4> r{k * contract(basis, acceleration, nodes),
                                    -k * contract(basis, z, nodes) - oscillation.at<Pack>(cell, q),
                                    rate.at<Pack>(cell, q) - zRate, bend.at<Pack>(cell, q) - zBend};
        const auto combine = [&](const std::array<double, 4>& w) {
          return w[0] * r[0] + w[1] * r[1] + w[2] * r[2] + w[3] * r[3];
        };
        const Pack start = residual.load<Pack>(cell, q);
        residual.store(cell, q, start + combine(atEnd));
        for (int m = 0; m < modes; ++m) {
          const Pack mode =
              m == 0 ? start + combine(integrals.residualModes[m]) : combine(integrals.residualModes[m]);
          cellSums[products] += weight * mode * mode;
        }
        cellSums[products + 1] += weight * r[0] * r[0];
      }
      for (std::size_t i = 0; i < totals.size(); ++i) totals[i] += cellSums[i];
      if (shares == Shares::skip) return;
      Pack meanSquare{};
      for (std::size_t i = 0; i < products; ++i) meanSquare += integrals.evolution[i] * cellSums[i];
      simd::store(&estimates.evolution.cells[cell], simd::abs(meanSquare));
      simd::store(&estimates.residual.cells[cell], cellSums[products]);
      simd::store(&estimates.reconstruction.cells[cell], cellSums[products + 1]);
    };
    return quadrature.workers().sumPacks<products + 2>(quadrature.cells(), quadrature.chunk(), kernel);
  });
  for (std::size_t i = 0; i < products; ++i) {
    estimates.evolutionGram[i] = sums[i];
    estimates.evolution.total += integrals.evolution[i] * sums[i];
  }
  estimates.residual.total = sums[products];
  estimates.reconstruction.total = sums[products + 1];
}

}  // namespace wavebound
