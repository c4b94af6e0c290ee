#pragma once

#include "solver/collocation/collocation.h"
#include "solver/collocation/stage_space.h"
#include "solver/enclosure/cell_coefficients.h"

namespace wavebound {

/// The flux through the open and the pushed walls, σ·n = Π(g − √a V), where Π projects to polynomials along
/// each side, and what that leaves of the walls' condition.
class OpenWalls {
 public:
  OpenWalls(const WaveSystem& system, const CellCoefficients& coefficients);

  /// The moments of the outward flux, for each of sides() in turn.
  StageVector fluxMoments(const StageVector& v, const StageSource& source) const;
  const std::vector<WallSide>& sides() const { return sides_; }

  int points() const { return rule_.size(); }

  void start(const Vector& z);
  /// The mean over a step of ∫R₃²/√a, with R₃ = √a(Z − u₀) − Π(√a(Z − Z(0))) on the open walls.
  /// Adds each cell's part of it, times `factor`, to `cells`.
  double meanSquareResidual(const StepPolynomial& z, double factor, std::vector<double>& cells) const;

 private:
  /// At the rule's points on one side, from value(unknown).
  template <class Value>
  std::vector<double> trace(std::size_t wall, const Value& value) const;
  /// The moments of √a·values along one side of length 1.
  std::vector<double> moments(std::size_t wall, const std::vector<double>& values) const;

  /// At least ∫R₃²/√a for the true a on a side of length 1, from what the rule gives for one mode in time.
  double widened(std::size_t wall, double square, const std::vector<double>& change, bool first) const;

  const WaveSystem& system_;
  const CellCoefficients& coefficients_;
  std::vector<WallSide> sides_;
  LineRule rule_;
  std::vector<std::vector<int>> nodes_;  ///< along each side of the element
  std::vector<double> basis_, modes_;    ///< at the rule's points
  std::vector<double> speeds_, u0_;      ///< √a and u₀ at the points of each side
  std::vector<std::vector<double>> firstZ_;
  std::optional<Smoothness> speed_;  ///< of √a, if that varies
};

}  // namespace wavebound
