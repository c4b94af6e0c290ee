#pragma once

#include <map>
#include <optional>
#include <vector>

#include "solver/collocation/collocation.h"
#include "solver/collocation/stage_space.h"
#include "solver/enclosure/cell_coefficients.h"
#include "solver/enclosure/radius.h"
#include "solver/guarantee/edge_miss.h"

namespace wavebound {

/// The companion meets the walls' values g only as polynomials. What it misses, δ, is lifted into the cells
/// along the walls: as a function ℓ that joins Z on fixed walls, and as a flux that joins Q on free ones. On
/// open walls ∫δ dt joins R₃. docs/enclosure.md has the proof.
class WallMisses {
 public:
  /// Both must outlive it.
  WallMisses(const WaveSystem& system, const CellCoefficients& coefficients);

  void start();
  /// For the step from t on. Adds each cell's squared part, times `factor`, to `cells`.
  LiftedTerms measure(double t, double k, const StepPolynomial& z, const StageSource& source, double factor,
                      std::vector<double>& cells);

  /// Where a miss had no bound. Nothing is added for it.
  const std::optional<Culprit>& unbounded() const { return unbounded_; }

 private:
  struct Edge {
    int cell, side;
    WallKind kind;
    std::vector<EdgeMiss>
        misses;           ///< of g; on a fixed wall also of g_t, and of its derivative along the edge
    double integral = 0;  ///< at least |∫δ dt| so far
  };

  /// At least the largest values in one cell during a step.
  struct Lift {
    double height = 0, rate = 0, slope = 0;  ///< |ℓ|, |ℓ_t| and |∇ℓ|
    double divergence = 0, flow = 0;         ///< of the flux, and its rate
    std::array<double, 3> integrals{};       ///< |∫δ dt| on each open side
  };

  /// The largest δ and δ_t at a vertex.
  struct Peak {
    double height = 0, rate = 0;
  };

  struct Step;

  void measureFixed(Edge& edge, const StepPolynomial& z, Step& step);
  void measurePushed(Edge& edge, const StageSource& source, std::size_t first, Step& step);
  EdgeMiss::Bounds bound(Edge& edge, int which, const EdgeMiss::Polynomial& polynomial, int degree,
                         double size, Step& step);

  const WaveSystem& system_;
  const RunMesh& mesh_;
  const CellCoefficients& coefficients_;
  std::vector<Edge> edges_;
  std::vector<int> cells_;  ///< those that a lifting reaches
  double mostDamping_ = 0;
  std::optional<Culprit> unbounded_;
};

}  // namespace wavebound
