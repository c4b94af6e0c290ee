#include "solver/enclosure/companion_start.h"
#include <algorithm>

namespace wavebound {
namespace {

Samples sampleFinite(const RunMesh& mesh, const Formula& formula, const std::string& name) {
  Samples values;
  if (!mesh.quadrature.sample(BatchEvaluator(formula), 0, values))
    mesh.quadrature.requireFinite(values, mesh.setting.keyOf(name), 0);
  return values;
}

/// Σ weightᵢ·stageᵢ for each unknown.
Vector mixed(const StageVector& stages, const GaussMethod::Row& weights) {
  Vector result(vectorLength(static_cast<int>(stages.size()) - 1));
  for (std::size_t i = 0; i + 1 < stages.size(); ++i) {
    for (int j = 0; j < stageCount; ++j) result[i] += weights[j] * stages[i][j];
  }
  return result;
}

}  // namespace

Starter::Starter(WaveSystem& system, std::shared_ptr<const Elimination> elimination,
                 Equilibration& equilibration)
    : system_(system),
      elimination_(std::move(elimination)),
      equilibration_(equilibration),
      space_(system.space),
      u0_(sampleFinite(*system.mesh, system.mesh->setting.data.u0, "u0")),
      u1_(sampleFinite(*system.mesh, system.mesh->setting.data.u1, "u1")) {}

Factorisation<double> Starter::factorised(SparseMatrix matrix) const {
  isolateHeld(*matrix.pattern, system_.space.held(), matrix.values);
  return {elimination_, *matrix.pattern, matrix.values, system_.workers()};
}

StageVector Starter::misfits(const Vector& z, const Vector& v) const {
  StageVector nodal = space_.zeroAtNodes();
  for (std::size_t i = 0; i < nodal.size(); ++i) nodal[i] = Stages{z[i], v[i]};
  StageVector result = space_.zeroAtPoints();
  forEachVectorised(system_.workers(), space_.cells(), cellChunk, [&](int cell) {
    CellValues<Stages> values;
    space_.evaluate(nodal, cell, values);
    for (int q = 0; q < space_.points(); ++q) {
      const double displacement = values[q][0] - u0_(cell, q);
      result[static_cast<std::size_t>(cell) * space_.points() + q] = Stages{
          displacement, values[q][1] + system_.mesh->damping.at(cell, q) * displacement - u1_(cell, q)};
    }
  });
  return result;
}

// Q(0) is the least field whose divergence is the second misfit, with no flow through free or open walls.
CompanionStart Starter::measured(Vector z, Vector v) {
  const StageVector values = misfits(z, v);
  const FluxGaps& gaps = equilibration_.gaps({.sampledDivergence = &values});
  CompanionStart start{std::move(z), std::move(v)};
  const Stages* value = values.data();
  for (int cell = 0; cell < space_.cells(); ++cell) {
    double square = 0;
    for (int q = 0; q < space_.points(); ++q, ++value)
      square += system_.mesh->quadrature.weightAt(cell, q) * (*value)[0] * (*value)[0];
    start.terms.displacement += square;
    start.terms.flux += gaps.squares[cell][1];
    start.cells.push_back(square + gaps.squares[cell][1]);
  }
  for (const Stages& imbalance : gaps.imbalances) start.imbalances.push_back(imbalance[1]);
  return start;
}

CompanionStart Starter::projected() {
  std::array<Vector, 2> found{system_.space.zero(), system_.space.zero()};
  const WaveData& data = system_.mesh->setting.data;
  const int firstHeld = system_.space.firstHeld();
  if (data.u0.constant() != 0.0 || data.u1.constant() != 0.0 || system_.space.held() > 0) {
    const Factorisation<double> factors = factorised(system_.matrices().mass);
    for (int which = 0; which < 2; ++which) {
      const std::vector<double> held = system_.driven.held({{1, 0, which}});
      std::ranges::copy(held, found[which].begin() + firstHeld);
      StageVector loads;
      space_.load(misfits(found[0], found[1]), loads);
      GaussMethod::Row weights{};
      weights[which] = -1;
      found[which] = mixed(loads, weights);
      factors.solve(std::array{found[which].data()}, system_.workers());
      std::ranges::copy(held, found[which].begin() + firstHeld);
    }
  }
  return measured(std::move(found[0]), std::move(found[1]));
}

// S = (M + τ²K)⁻¹M multiplies the frequency ω by s = 1/(1 + τ²ω²). The filter takes away
//   (1 − s)⁸ Σ_{j<8} C(7 + j, j) sʲ,
// which rises from 0 to 1 around s = ½ and is flat to order 8 at both ends. It acts on what would ring: the
// distance from the static response K⁻¹F.
CompanionStart Starter::filtered(const CompanionStart& projections, double cutoff, const StageVector* loads,
                                 double k) {
  constexpr std::array<double, 8> binomials{1, 8, 36, 120, 330, 792, 1716, 3432};
  using Pair = std::array<Vector, 2>;
  Workers& workers = system_.workers();
  const Matrices& matrices = system_.matrices();
  const double tauSquared = 1 / (cutoff * cutoff);
  const Factorisation<double> factors = factorised(sum(matrices.mass, tauSquared, matrices.stiffness));
  const Vector zero = system_.space.zero();
  // (M + τ²K)⁻¹(force − matrix·values)
  const auto solved = [&](const Pair& forces, const SparseMatrix& matrix, const Pair& values) {
    Pair result;
    for (int i = 0; i < 2; ++i) {
      subtractProduct(forces[i], matrix, values[i], result[i], workers);
      std::fill(result[i].begin() + system_.space.firstHeld(), result[i].end(), 0);
    }
    factors.solve(std::array{result[0].data(), result[1].data()}, workers);
    return result;
  };
  const auto combined = [](double a, const Pair& x, double b, const Pair& y) {
    return Pair{combination(a, x[0], b, y[0]), combination(a, x[1], b, y[1])};
  };

  const Pair none{zero, zero};
  Pair forces = none;  // F and its rate at t = 0, where Lₘ = (−1)ᵐ and Lₘ′ = −(−1)ᵐ m(m + 1)
  if (loads != nullptr) {
    GaussMethod::Row value{}, rate{};
    for (int j = 0; j < stageCount; ++j) {
      for (int m = 0; m < stageCount; ++m) {
        const double atStart = gaussMethod().modes[j][m] * legendre(m, 0);
        value[j] += atStart;
        rate[j] -= atStart * m * (m + 1) / k;
      }
    }
    forces = {mixed(*loads, value), mixed(*loads, rate)};
  }
  const Pair whole{projections.z, projections.v};
  const Pair first = combined(-tauSquared, solved(forces, matrices.stiffness, whole), 0, none);
  Pair high = combined(binomials.back(), first, 0, none);
  for (int j = 6; j >= 0; --j) high = combined(binomials[j], first, -1, solved(none, matrices.mass, high));
  for (int power = 1; power < 8; ++power) high = combined(1, high, 1, solved(none, matrices.mass, high));
  Pair low = combined(1, whole, -1, high);
  return measured(std::move(low[0]), std::move(low[1]));
}

}  // namespace wavebound
