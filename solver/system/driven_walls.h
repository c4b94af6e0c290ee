#pragma once

#include <span>
#include <vector>

#include "solver/fem/space.h"
#include "solver/linear/linear_solver.h"
#include "solver/system/run_mesh.h"
#include "solver/system/wall_values.h"

namespace wavebound {

/// What the walls' values g do to one space: they hold its nodes on fixed walls, and push on free and open
/// ones.
class DrivenWalls {
 public:
  DrivenWalls(const RunMesh& mesh, const Space& space);

  bool pushes() const { return !pushed_.empty(); }
  const std::vector<WallSide>& pushedSides() const { return pushed_; }

  /// At each held unknown. Where two walls meet, the later entry sets it.
  std::vector<double> held(const WallData& data) const { return atHeld_.at(data); }
  /// At the points of openWallRule on each pushed side.
  std::vector<double> pushing(const WallData& data) const { return atPushed_.at(data); }

  /// g as a step takes it, which is how it takes f. Empty unless it pushes.
  WallData during(const TimeSpan& span) const;

  /// Calls add(unknown, ∫gφ) for the unknowns of each pushed side, from the values of pushing().
  template <class Add>
  void forEachLoad(const std::vector<double>& values, const Add& add) const {
    for (const auto& [unknown, point, weight] : loads_) add(unknown, weight * values[point]);
  }
  void addLoad(const WallData& data, Vector& load) const;

 private:
  struct Load {
    int unknown, point;
    double weight;
  };

  void findHeld(const Space& space);

  const RunMesh& mesh_;
  std::vector<WallSide> pushed_;
  WallSampler atHeld_, atPushed_;
  std::vector<Load> loads_;
};

/// The function with given held values that is orthogonal to all functions without any. Adding it changes
/// nothing that an equation tested with those can see.
///
/// Each costs a solve with the mass matrix. But a wall moves in few shapes, and their liftings soon die away
/// from it, so those are kept.
class Lifting {
 public:
  /// The solver must outlive it.
  Lifting(const Space& space, LinearSolver& mass) : space_(space), mass_(mass) {}

  /// Adds `factor` times the lifting to the target. What is below the rounding of `size` is not lifted.
  void add(std::vector<double> held, double size, double factor, Vector& target);

 private:
  struct Shape {
    std::vector<double> held;  ///< orthonormal
    std::vector<std::pair<int, double>> lifted;
  };

  const Space& space_;
  LinearSolver& mass_;
  std::vector<Shape> shapes_;
};

}  // namespace wavebound
