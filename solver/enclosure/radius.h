#pragma once

#include <vector>

namespace wavebound {

/// What the companion's start leaves in the radius.
struct StartTerms {
  double displacement = 0;  ///< ‖Z(0) − u₀‖²
  double flux = 0;          ///< ‖Q(0)/√a‖²
  double rounding = 0;
};

/// What the lifting ℓ of a miss of the walls' values adds, at most, at any time of a step. All but the last
/// are squares.
struct LiftedTerms {
  double norm = 0;    ///< ‖ℓ‖²
  double inside = 0;  ///< its ‖R₁‖² + ‖R₂‖²
  double wall = 0;    ///< its ∫R₃²/√a
  double shareOfTime = 0;

  LiftedTerms scaled(double factor) const {
    return {factor * factor * norm, factor * factor * inside, factor * factor * wall};
  }
};

/// What one step leaves in it. All but k are means over the step.
struct StepTerms {
  double k = 0;
  double space = 0;      ///< Σ gap_K²
  double time = 0;       ///< (‖V_s‖² + a(Z_s, Z_s))/(2s + 1)
  double source = 0;     ///< ‖f − Pf‖²
  double wall = 0;       ///< ∫R₃²/√a on the open walls
  double imbalance = 0;  ///< at least the norm of the constants that no flux can carry away
  double drag = 0;       ///< at least the norm of what quadrature misses of c(Z − u₀)
  double rounding = 0;
  LiftedTerms lifted;
  double stored = 0;  ///< at least the norm of what storing Z has changed, at any time

  /// The terms that shorter steps would shrink.
  StepTerms inTime() const {
    return {.k = k, .time = time, .source = source, .lifted = lifted.scaled(lifted.shareOfTime)};
  }
};

/// The bound on ‖Z − u‖ up to each node, from the first on.
std::vector<double> radii(const StartTerms& start, const std::vector<StepTerms>& steps);

}  // namespace wavebound
