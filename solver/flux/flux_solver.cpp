#include "solver/flux/flux_solver.h"

#include <numbers>
#include <numeric>

#include "solver/flux/packed_cholesky.h"

namespace wavebound {
namespace {

/// The counts of a FluxElement and its rule. Those of degree 1 come as constants, so that loops unroll.
struct AnySizes {
  int nodes, curls, fields, perSide, moments, points;
};
struct LinearSizes {
  template <int N>
  using Count = std::integral_constant<int, N>;
  Count<3> nodes;
  Count<5> curls;
  Count<8> fields;
  Count<2> perSide;
  Count<6> moments;
  Count<6> points;
};

}  // namespace

/// The formulas of the flux on a pack of cells, in the reference triangle.
template <class Sizes, class Pack>
class FluxSolver::OnCells {
 public:
  using Values = CellValues<Pack>;

  OnCells(const FluxSolver& solver, const Sizes& sizes, int first)
      : cell(first), solver_(solver), element_(solver.element_), n_(sizes) {}

  const int cell;

  /// div σ = −Π_p r fixes the coefficients of the particular fields.
  void projectDivergence(const FluxDemand& demand, Flux& flux) const {
    Values local, modes, ofData;
    gather(demand.discrete, local);
    element_.divergenceOfNodal.apply(n_.nodes, n_.nodes, local.data(), modes);
    if (!demand.data.vanishesOn(cell)) {
      projectData(demand, local, ofData);
      for (int j = 0; j < n_.nodes; ++j) modes[j] -= ofData[j];
    }
    for (int j = 0; j < n_.nodes; ++j) flux.coefficients.store(cell, j, row(determinant) * modes[j]);
  }

  /// The best field of each cell, with no regard for its neighbours: ⟨(σ − a∇Z)/a, curl⟩ = 0 for every curl.
  void solveAlone(const FluxDemand& demand, Flux& flux, CellArray<double>& moments) const {
    Values field, x, y, first, second;
    read(flux, n_.nodes, field);
    element_.particular[0].apply(n_.points, n_.nodes, field.data(), x);
    element_.particular[1].apply(n_.points, n_.nodes, field.data(), y);
    weighByMetric(x, y);
    element_.againstCurls[0].apply(n_.curls, n_.points, x.data(), first);
    element_.againstCurls[1].apply(n_.curls, n_.points, y.data(), second);
    gather(demand.z, x);
    element_.curlsAgainstGradient.apply(n_.curls, n_.nodes, x.data(), y);
    Pack* const curls = &field[n_.nodes];
    for (int l = 0; l < n_.curls; ++l) curls[l] = y[l] - first[l] - second[l];
    gramFactor().solve(n_.curls, curls);
    for (int l = 0; l < n_.curls; ++l) flux.coefficients.store(cell, n_.nodes + l, curls[l]);
    element_.moments.apply(n_.moments, n_.fields, field.data(), x);
    for (int i = 0; i < n_.moments; ++i) moments.store(cell, i, x[i]);
  }

  /// σ −= A⁻¹Bᵀλ, which closes the jumps of σ·n.
  void join(const Vector& multipliers, Flux& flux) const {
    Values lambda, curls;
    gatherMultipliers(multipliers, lambda);
    element_.curlsOfMoments.apply(n_.curls, n_.moments, lambda.data(), curls);
    gramFactor().solve(n_.curls, curls.data());
    for (int l = 0; l < n_.curls; ++l)
      flux.coefficients.store(cell, n_.nodes + l,
                              flux.coefficients.load<Pack>(cell, n_.nodes + l) - curls[l]);
  }

  /// ‖(σ − a∇Z)/√a‖_K + c_K‖r − Π_p r‖_K
  Pack gap(const FluxDemand& demand, const Flux& flux, const Samples& a) const {
    Values x, y, xi, eta;
    evaluate(demand, flux, x, y, xi, eta);
    const Pack first = row(r0), mixed = row(r1), second = row(r2);
    Pack square{};
    for (int q = 0; q < n_.points; ++q) {
      // Rσ̂ − aR⁻ᵀ∇̂Z is σ − a∇Z, turned, times the root of det J.
      const Pack coefficient = at(a, q);
      const Pack along = first * x[q] + mixed * y[q] - coefficient * second * xi[q];
      const Pack across = second * y[q] - coefficient * (first * eta[q] - mixed * xi[q]);
      square += weightOver(a, q) * (along * along + across * across);
    }
    return simd::sqrt(square) + row(projection) * unmatched(demand);
  }

  /// The w with ⟨(σ − a∇Z)/a, τ⟩ + ⟨λ, τ·n⟩ + ⟨w, div τ⟩ = 0 for each particular field τ.
  void potential(const FluxDemand& demand, const Flux& flux, const Vector& multipliers,
                 Samples& values) const {
    Values x, y, xi, eta, modes;
    evaluate(demand, flux, x, y, xi, eta);
    weighByMetric(x, y);
    for (int q = 0; q < n_.points; ++q) {
      x[q] = weight(q) * xi[q] - x[q];
      y[q] = weight(q) * eta[q] - y[q];
    }
    element_.againstParticular[0].apply(n_.nodes, n_.points, x.data(), xi);
    element_.againstParticular[1].apply(n_.nodes, n_.points, y.data(), eta);
    gatherMultipliers(multipliers, x);
    element_.particularOfMoments.apply(n_.nodes, n_.moments, x.data(), y);
    for (int j = 0; j < n_.nodes; ++j) modes[j] = xi[j] + eta[j] - y[j];
    element_.valuesOfDivergence.apply(n_.points, n_.nodes, modes.data(), x);
    for (int q = 0; q < n_.points; ++q) values.store(cell, q, x[q]);
  }

 private:
  Pack row(int index) const { return solver_.cells_.load<Pack>(cell, index); }
  double weight(int q) const { return solver_.mesh_.quadrature.rule().weights[q]; }
  Pack at(const Samples& a, int q) const {
    return a.empty() ? Pack{} + solver_.mesh_.a.least() : a.load<Pack>(cell, q);
  }
  Pack weightOver(const Samples& a, int q) const {
    return a.empty() ? Pack{} + weight(q) * inverseOfLeastA_ : weight(q) / a.load<Pack>(cell, q);
  }
  PackedCholesky<Pack> gramFactor() const {
    const double* entries = &solver_.gramFactors_(cell);
    for (int i = 0; i < packedSize(5); ++i) simd::readAhead(entries + i * simd::lanes);
    return PackedCholesky<Pack>(entries);
  }

  void gather(const Vector* function, Values& local) const {
    const int* unknowns = &solver_.space_.cellUnknowns()(cell);
    for (int i = 0; i < n_.nodes; ++i)
      local[i] =
          function == nullptr ? Pack{} : simd::gather<Pack>(function->data(), unknowns + i * simd::lanes);
  }

  void gatherMultipliers(const Vector& multipliers, Values& local) const {
    for (int side = 0; side < 3; ++side) {
      for (int j = 0; j < n_.perSide; ++j) {
        const Pack value = simd::gather<Pack>(multipliers.data() + j, &solver_.firstMultipliers_(cell, side));
        local[side * n_.perSide + j] = j % 2 == 0 ? value : row(firstSign + side) * value;
      }
    }
  }

  template <class Count>
  void read(const Flux& flux, Count count, Values& field) const {
    for (int j = 0; j < count; ++j) field[j] = flux.coefficients.load<Pack>(cell, j);
  }

  /// σ̂ and ∇̂Z at the points.
  void evaluate(const FluxDemand& demand, const Flux& flux, Values& x, Values& y, Values& xi,
                Values& eta) const {
    Values local;
    read(flux, n_.fields, local);
    element_.field[0].apply(n_.points, n_.fields, local.data(), x);
    element_.field[1].apply(n_.points, n_.fields, local.data(), y);
    gather(demand.z, local);
    element_.gradient[0].apply(n_.points, n_.nodes, local.data(), xi);
    element_.gradient[1].apply(n_.points, n_.nodes, local.data(), eta);
  }

  /// σ̂ ← (weight/a) RᵀRσ̂, so that a plain sum over the points gives ⟨σ/a, ·⟩.
  void weighByMetric(Values& x, Values& y) const {
    const Pack first = row(r0), mixed = row(r1), second = row(r2);
    for (int q = 0; q < n_.points; ++q) {
      const Pack factor = weightOver(solver_.mesh_.a.values(), q);
      const Pack along = factor * (first * x[q] + mixed * y[q]);
      x[q] = first * along;
      y[q] = mixed * along + factor * second * second * y[q];
    }
  }

  void projectData(const FluxDemand& demand, Values& values, Values& modes) const {
    for (int q = 0; q < n_.points; ++q) values[q] = demand.data.at<Pack>(cell, q);
    element_.divergenceOfValues.apply(n_.nodes, n_.points, values.data(), modes);
  }

  /// ‖r − Π_p r‖_K
  Pack unmatched(const FluxDemand& demand) const {
    if (demand.data.vanishesOn(cell)) return Pack{};
    Values values, modes, matched;
    projectData(demand, values, modes);
    element_.valuesOfDivergence.apply(n_.points, n_.nodes, modes.data(), matched);
    Pack square{};
    for (int q = 0; q < n_.points; ++q)
      square += weight(q) * (values[q] - matched[q]) * (values[q] - matched[q]);
    return simd::sqrt(row(determinant) * square);
  }

  const FluxSolver& solver_;
  const FluxElement& element_;
  const Sizes n_;
  const double inverseOfLeastA_ = 1 / solver_.mesh_.a.least();
};

/// Calls kernel(OnCells) for each pack of cells.
template <class Kernel>
void FluxSolver::forEachPack(const Kernel& kernel) const {
  const int points = mesh_.quadrature.points();
  const auto run = [&]<class Sizes>(const Sizes& sizes, int chunk) {
    mesh_.setting.workers.forEachPack(mesh_.cells(), chunk, [&]<class Pack>(int cell) {
      kernel(OnCells<Sizes, Pack>(*this, sizes, cell));
    });
  };
  if (element_.divergences == LinearSizes().nodes && points == LinearSizes().points)
    return run(LinearSizes(), 512);
  run(AnySizes{element_.divergences, element_.curls, element_.divergences + element_.curls,
               element_.momentsPerSide, 3 * element_.momentsPerSide, points},
      64);
}

void FluxSolver::solve(std::span<const FluxDemand> demands, std::span<Flux> fluxes) {
  const std::size_t count = demands.size();
  while (moments_.size() < count) {
    moments_.emplace_back(mesh_.cells(), 3 * element_.momentsPerSide);
    multipliers_.emplace_back(multiplierCount_ + element_.momentsPerSide);
  }
  for (Flux& flux : fluxes) {
    const int rows = element_.divergences + element_.curls;
    if (flux.coefficients.size() != static_cast<std::size_t>(simd::padded(mesh_.cells())) * rows)
      flux.coefficients = CellArray<double>(mesh_.cells(), rows);
  }

  const bool floats = !pieces_.areas.empty();
  for (std::size_t i = 0; floats && i < count; ++i) {
    forEachPack([&](const auto& cells) { cells.projectDivergence(demands[i], fluxes[i]); });
    balance(demands[i], fluxes[i]);
  }
  forEachPack([&](const auto& cells) {
    for (std::size_t i = 0; i < count; ++i) {
      if (!floats) cells.projectDivergence(demands[i], fluxes[i]);
      cells.solveAlone(demands[i], fluxes[i], moments_[i]);
    }
  });
  if (!factors_) return;

  std::vector<double*> vectors;
  for (std::size_t i = 0; i < count; ++i) {
    gatherJumps(demands[i], moments_[i], multipliers_[i]);
    vectors.push_back(multipliers_[i].data());
  }
  factors_->solve(vectors, mesh_.setting.workers);
  forEachPack([&](const auto& cells) {
    for (std::size_t i = 0; i < count; ++i) cells.join(multipliers_[i], fluxes[i]);
  });
}

void FluxSolver::balance(const FluxDemand& demand, Flux& flux) const {
  // The first divergence is the constant √2, on a triangle of area ½.
  constexpr double integralOfFirst = std::numbers::sqrt2 / 2;
  std::vector<double>& excess = flux.imbalances;
  excess.assign(pieces_.areas.size(), 0);
  for (int cell = 0; cell < mesh_.cells(); ++cell) {
    if (const int piece = pieces_.ofCell[cell]; piece >= 0)
      excess[piece] += integralOfFirst * flux.coefficients(cell);
  }
  for (std::size_t wall = 0; demand.walls != nullptr && wall < openSides_.size(); ++wall) {
    if (const int piece = pieces_.ofCell[openSides_[wall].cell]; piece >= 0)
      excess[piece] -= demand.walls->moments[wall * element_.momentsPerSide];
  }
  for (int cell = 0; cell < mesh_.cells(); ++cell) {
    if (const int piece = pieces_.ofCell[cell]; piece >= 0)
      flux.coefficients(cell) -=
          integralOfFirst * cells_(cell, determinant) / pieces_.areas[piece] * excess[piece];
  }
  for (std::size_t piece = 0; piece < excess.size(); ++piece)
    excess[piece] /= std::sqrt(pieces_.areas[piece]);
}

void FluxSolver::gatherJumps(const FluxDemand& demand, const CellArray<double>& moments,
                             Vector& jumps) const {
  const int perSide = element_.momentsPerSide;
  mesh_.setting.workers.forEach(static_cast<int>(momentsOfSides_.size()), rowChunk, [&](int begin, int end) {
    for (int side = begin; side < end; ++side) {
      const auto [first, second] = momentsOfSides_[side];
      for (int j = 0; j < perSide; ++j) {
        const double other = second < 0 ? 0 : moments.data()[second + j * simd::lanes];
        jumps[side * perSide + j] = moments.data()[first + j * simd::lanes] + (j % 2 == 0 ? other : -other);
      }
    }
  });
  for (std::size_t wall = 0; demand.walls != nullptr && wall < openSides_.size(); ++wall) {
    const int first = firstMultipliers_(openSides_[wall].cell, openSides_[wall].side);
    for (int j = 0; j < perSide; ++j) jumps[first + j] -= demand.walls->moments[wall * perSide + j];
  }
}

void FluxSolver::measureGap(const FluxDemand& demand, const Flux& flux, Squares& gap,
                            const Samples* a) const {
  std::vector<double>& shares = gap.cells;
  shares.resize(simd::padded(mesh_.cells()));
  forEachPack([&](const auto& cells) {
    const auto value = cells.gap(demand, flux, a != nullptr ? *a : mesh_.a.values());
    simd::store(&shares[cells.cell], value * value);
  });
  std::fill(shares.begin() + mesh_.cells(), shares.end(), 0);
  for (std::size_t wall = 0; demand.walls != nullptr && wall < demand.walls->rests.size(); ++wall) {
    double& share = shares[openSides_[wall].cell];
    share = std::pow(std::sqrt(share) + openSides_[wall].traceConstant * demand.walls->rests[wall], 2);
  }
  gap.total = std::reduce(shares.begin(), shares.end());
}

void FluxSolver::potential(const FluxDemand& demand, const Flux& flux, Samples& values) const {
  forEachPack([&](const auto& cells) { cells.potential(demand, flux, multipliers_[0], values); });
  if (pieces_.areas.empty()) return;
  std::vector<double> means(pieces_.areas.size());
  const auto forEachFloatingPoint = [&](const auto& visit) {
    for (int cell = 0; cell < mesh_.cells(); ++cell) {
      for (int q = 0; pieces_.ofCell[cell] >= 0 && q < values.rows(); ++q)
        visit(cell, q, pieces_.ofCell[cell]);
    }
  };
  forEachFloatingPoint([&](int cell, int q, int piece) {
    means[piece] += mesh_.quadrature.weightAt(cell, q) * values(cell, q) / pieces_.areas[piece];
  });
  forEachFloatingPoint([&](int cell, int q, int piece) { values(cell, q) -= means[piece]; });
}

}  // namespace wavebound
