#include "solver/flux/mesh_constant.h"

#include <numbers>
#include <random>

#include "solver/flux/cell_constants.h"
#include "solver/linear/tridiagonal.h"
#include "solver/system/elliptic_solver.h"

namespace wavebound {
namespace {

/// From a Gaussian start in n dimensions, m steps leave the largest eigenvalue short by more than the share ε
/// with a chance of at most 1.648 √n exp(−(2m − 1)√ε) (Kuczyński and Woźniakowski, 1992).
int lanczosSteps(double dimension) {
  const double exponent = std::log(1.648 * std::sqrt(dimension) / lanczosChance);
  return static_cast<int>(std::ceil((exponent / std::sqrt(lanczosShortfall) + 1) / 2));
}

/// Standard normal in the orthonormal basis of the quadrature points, and the same with every standard
/// library.
Samples gaussianFunction(const Quadrature& quadrature) {
  std::mt19937_64 random;
  const auto uniform = [&] { return std::ldexp(static_cast<double>((random() >> 11) + 1), -53); };
  Samples values(quadrature.cells(), quadrature.points());
  for (int cell = 0; cell < quadrature.cells(); ++cell) {
    for (int q = 0; q < quadrature.points(); ++q) {
      const double radius = std::sqrt(-2 * std::log(uniform()) / quadrature.weightAt(cell, q));
      values(cell, q) = radius * std::cos(2 * std::numbers::pi * uniform());
    }
  }
  return values;
}

/// x ← a·x − b·y, and then ⟨x, z⟩.
double updateAndMultiply(const Quadrature& quadrature, double a, Samples& x, double b, const Samples& y,
                         const Samples& z) {
  const auto kernel = [&]<class Pack>(int cell, std::array<Pack, 1>& sums) {
    for (int q = 0; q < quadrature.points(); ++q) {
      const Pack value = a * x.load<Pack>(cell, q) - b * y.load<Pack>(cell, q);
      x.store(cell, q, value);
      sums[0] += quadrature.weight<Pack>(cell, q) * value * z.load<Pack>(cell, q);
    }
  };
  return quadrature.workers().sumPacks<1>(quadrature.cells(), quadrature.chunk(), kernel)[0];
}

/// Lanczos's largest Ritz value, which approaches the largest eigenvalue from below.
double largestRitzValue(GapOperator& gaps, const Quadrature& quadrature) {
  // The basis functions are `now`/norm and `before`/normBefore.
  Samples now = gaussianFunction(quadrature);
  Samples before(quadrature.cells(), quadrature.points());
  Samples next = before;
  double norm = squaredNorm(quadrature, dataOf(now)).root();
  double normBefore = 1;
  std::vector<double> diagonal, beside;
  const int steps = lanczosSteps(1.0 * quadrature.cells() * quadrature.points());
  while (std::ssize(diagonal) < steps && norm > 0) {
    if (!diagonal.empty()) beside.push_back(norm);
    gaps.apply(now, next);
    diagonal.push_back(updateAndMultiply(quadrature, 1 / norm, next, norm / normBefore, before, now) / norm);
    const double square = updateAndMultiply(quadrature, 1, next, diagonal.back() / norm, now, next);
    normBefore = std::exchange(norm, std::sqrt(square));
    std::swap(before, now);
    std::swap(now, next);
  }
  return largestOfTridiagonal(diagonal, beside);
}

/// Where intervals find no upper bound, the guarantee is withheld and the samples will do.
double upperEnd(Interval range, const Coefficient& coefficient, int cell, int points) {
  if (std::isfinite(range.high)) return range.high;
  double largest = 0;
  for (int q = 0; q < points; ++q) largest = std::max(largest, coefficient.at(cell, q));
  return largest;
}

}  // namespace

GapOperator::GapOperator(WaveSystem& system, FluxSolver& fluxes) : system_(system), fluxes_(fluxes) {
  if (system.space.unknowns() == 0) return;
  galerkin_ = std::make_unique<EllipticSolver>(system);
  galerkin_->factoriseIfItFits();
}

GapOperator::~GapOperator() = default;

void GapOperator::apply(const Samples& source, Samples& image) {
  const Space& space = system_.space;
  Vector z = space.zero();
  if (galerkin_) z = galerkin_->solveNear(load({space, nullptr, dataOf(source)}, space), z);
  const FluxDemand demand{.z = &z, .data = dataOf(source)};
  fluxes_.solve({&demand, 1}, {&flux_, 1});
  fluxes_.potential(demand, flux_, image);
}

double meshConstant(WaveSystem& system, FluxSolver& fluxes) {
  GapOperator gaps(system, fluxes);
  const double squaredKappa = largestRitzValue(gaps, system.mesh->quadrature) / (1 - lanczosShortfall);
  return std::sqrt(std::max(0.0, squaredKappa) + std::pow(fluxes.largestProjectionConstant(), 2));
}

double absorptionConstant(const RunMesh& mesh, std::span<const Interval> rangesOfA, double meshConstant) {
  const Mesh& cells = *mesh.geometry;
  const int points = mesh.quadrature.points();
  const std::vector<Interval> rangesOfC = rangesOnCells(mesh.setting.damping, cells, mesh.layout, 0);
  double largestC = 0;
  for (int cell = 0; cell < mesh.cells(); ++cell)
    largestC = std::max(largestC, upperEnd(rangesOfC[cell], mesh.damping, cell, points));

  std::vector<double> tau(mesh.cells());
  double tau0 = 0, tau1 = 0;
  for (const auto& [cell, side, kind, drive] : mesh.wallSides) {
    if (kind != WallKind::open) continue;
    tau[cell] += std::sqrt(upperEnd(rangesOfA[cell], mesh.a, cell, points)) * sideLength(cells, cell, side) /
                 cellArea(cells, cell);
    tau0 = std::max(tau0, tau[cell]);
    tau1 = std::max(tau1, tau[cell] * cellDiameter(cells, cell) / std::sqrt(rangesOfA[cell].low));
  }
  return std::sqrt((largestC + tau0) * meshConstant * meshConstant + tau1 * meshConstant);
}

}  // namespace wavebound
