#pragma once

#include "solver/system/wave_system.h"

namespace wavebound {

/// Solves a(W, φᵢ) = loadᵢ. On a floating piece of the domain, one that has no fixed wall, that leaves a
/// constant free, and W takes its mean from the function that it approximates.
class EllipticSolver {
 public:
  explicit EllipticSolver(WaveSystem& system);

  /// For many solves, which would be too slow without factors. Throws FactorsTooLarge.
  void factorise() { solver_.factorise(); }
  void factoriseIfItFits() { solver_.factoriseIfItFits(); }

  /// The function is given by its `moments` ⟨v, φᵢ⟩, or by its values in the space.
  Vector solveNear(Vector load, const Vector& moments, std::span<const double> held = {});
  Vector solve(Vector load, const Vector& approximated, std::span<const double> held);

 private:
  /// Σ values over each floating piece, or Σ values·∫φᵢ if `weighted`.
  std::vector<double> sumOverPieces(const Vector& values, bool weighted) const;
  Vector solveWithIntegrals(Vector load, const std::vector<double>& integrals, std::span<const double> held);

  std::vector<int> pieces_;  ///< for each unknown, its floating piece or −1; empty if there is none
  LinearSolver solver_;
  Vector basisIntegrals_;
  std::vector<double> areas_;
};

}  // namespace wavebound
