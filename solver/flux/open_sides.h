#pragma once

#include "solver/flux/flux_solver.h"

namespace wavebound {

/// The sides on open and on driven free walls, with the points at which the schemes integrate over them.
class OpenSides {
 public:
  explicit OpenSides(const WaveSystem& system);

  const std::vector<WallSide>& sides() const { return sides_; }

  /// At the points, side after side. A formula is read just inside, since it may switch on the wall itself.
  std::vector<double> trace(const Vector& function) const;
  std::vector<double> trace(const Formula& formula, const std::string& key) const;

  /// j = g − √a V
  WallFlow flowOf(const Vector& velocity, const WallData& data) const;

  /// Adds ∫√a v² to the squares, and to their shares if they have any.
  void addSquares(const std::vector<double>& values, Squares& squares) const;

 private:
  const WaveSystem& system_;
  std::vector<WallSide> sides_;
  LineRule rule_;
  std::vector<std::vector<int>> nodes_;  ///< along each side of the element
  std::vector<double> basis_, modes_;    ///< at the rule's points
  std::vector<double> speeds_;           ///< √a; 0 on a free wall
};

}  // namespace wavebound
