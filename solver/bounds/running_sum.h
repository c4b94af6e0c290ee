#pragma once

#include <map>

#include "solver/system/run_mesh.h"

namespace wavebound {

/// A sum of functions from all the meshes of a run, without the cost of their overlay.
///
/// On the current mesh it holds the sum's cell-wise L² projection to polynomials. The rest is orthogonal to
/// whatever is added there, so only its norm matters. It waits in an archive, bisection by bisection, and
/// comes back exactly when those cells are refined again.
class RunningSum {
 public:
  /// Zero on a first mesh.
  explicit RunningSum(std::shared_ptr<RunMesh> mesh);
  RunningSum(RunningSum&& other) noexcept;
  ~RunningSum();

  void moveTo(const std::shared_ptr<RunMesh>& mesh);

  Samples& values() { return values_; }
  /// The squared norm of the archived rest. It has no shares while there is none.
  const Squares& hidden() const { return hidden_; }

 private:
  class Basis;
  using Coefficients = std::vector<double>;

  /// What the two halves of a cell have beyond the cell's polynomial.
  struct Detail {
    std::array<Coefficients, 2> halves;
    double squaredNorm = 0;  ///< with the details below it
  };

  Coefficients merge(const CellAddress& address, int& oldCell);
  void split(const CellAddress& address, const Coefficients& whole, const RunMesh& mesh, int& cell,
             Samples& values);
  double hiddenIn(const CellAddress& address) const;

  std::shared_ptr<RunMesh> mesh_;
  Samples values_;
  Squares hidden_;
  std::unique_ptr<const Basis> basis_;
  std::map<CellAddress, Detail> archive_;
};

}  // namespace wavebound
