#include "solver/system/elliptic_solver.h"

#include <numeric>

namespace wavebound {
namespace {

/// Cells that share only a vertex share an unknown too, so pieces are joined through their unknowns.
std::vector<int> floatingPieces(const WaveSystem& system) {
  if (system.mesh->wallSides.empty()) return {};
  const Space& space = system.space;
  std::vector<int> parents(space.unknowns() + 1);
  std::iota(parents.begin(), parents.end(), 0);
  const auto root = [&](int unknown) {
    while (parents[unknown] != unknown) unknown = parents[unknown] = parents[parents[unknown]];
    return unknown;
  };
  for (int cell = 0; cell < system.mesh->cells(); ++cell) {
    for (int i = 1; i < space.element().size(); ++i) {
      const int first = root(space.cellUnknowns()(cell, 0));
      parents[root(space.cellUnknowns()(cell, i))] = first;
    }
  }
  for (int held = space.firstHeld(); held < space.unknowns(); ++held) {
    const int rest = root(space.unknowns());
    parents[root(held)] = rest;
  }
  const int fixed = root(space.unknowns());
  std::vector<int> pieces(space.unknowns(), -1);
  int count = 0;
  for (int unknown = 0; unknown < space.unknowns(); ++unknown) {
    const int first = root(unknown);
    if (first == fixed) continue;
    if (pieces[first] < 0) pieces[first] = count++;
    pieces[unknown] = pieces[first];
  }
  return count > 0 ? pieces : std::vector<int>();
}

/// A spring at one unknown of each floating piece makes K definite, and bears no force if the load balances.
SparseMatrix withSprings(SparseMatrix stiffness, const std::vector<int>& pieces) {
  for (int unknown = 0, held = 0; unknown < std::ssize(pieces); ++unknown) {
    if (pieces[unknown] != held) continue;
    stiffness.values[stiffness.pattern->slot(unknown, unknown)] *= 2;
    ++held;
  }
  return stiffness;
}

}  // namespace

EllipticSolver::EllipticSolver(WaveSystem& system)
    : pieces_(floatingPieces(system)),
      solver_(withSprings(system.matrices().stiffness, pieces_), system.workers(), system.space.held()) {
  if (pieces_.empty()) return;
  const Samples ones(system.mesh->cells(), system.mesh->quadrature.points(), 1);
  basisIntegrals_ = load({system.space, nullptr, dataOf(ones)}, system.space);
  areas_.resize(1 + *std::ranges::max_element(pieces_));
  areas_ = sumOverPieces(basisIntegrals_, false);
}

std::vector<double> EllipticSolver::sumOverPieces(const Vector& values, bool weighted) const {
  std::vector<double> sums(areas_.size());
  for (std::size_t i = 0; i < pieces_.size(); ++i) {
    if (pieces_[i] >= 0) sums[pieces_[i]] += values[i] * (weighted ? basisIntegrals_[i] : 1);
  }
  return sums;
}

Vector EllipticSolver::solveNear(Vector load, const Vector& moments, std::span<const double> held) {
  return solveWithIntegrals(std::move(load), sumOverPieces(moments, false), held);
}

Vector EllipticSolver::solve(Vector load, const Vector& approximated, std::span<const double> held) {
  return solveWithIntegrals(std::move(load), sumOverPieces(approximated, true), held);
}

Vector EllipticSolver::solveWithIntegrals(Vector load, const std::vector<double>& integrals,
                                          std::span<const double> held) {
  const std::vector<double> imbalance = sumOverPieces(load, false);
  for (std::size_t i = 0; i < pieces_.size(); ++i) {
    if (const int piece = pieces_[i]; piece >= 0)
      load[i] -= imbalance[piece] / areas_[piece] * basisIntegrals_[i];
  }
  Vector w = solver_.solve(std::move(load), held);
  const std::vector<double> found = sumOverPieces(w, true);
  for (std::size_t i = 0; i < pieces_.size(); ++i) {
    if (const int piece = pieces_[i]; piece >= 0) w[i] += (integrals[piece] - found[piece]) / areas_[piece];
  }
  return w;
}

}  // namespace wavebound
