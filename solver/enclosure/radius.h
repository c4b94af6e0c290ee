#pragma once

#include <vector>

namespace wavebound {

/// What the companion's start leaves in the radius.
struct StartTerms {
  double displacement = 0;  ///< ‖Z(0) − u₀‖²
  double flux = 0;          ///< ‖Q(0)/√a‖²
  double rounding = 0;
};

/// What one step leaves in it. All but k are means over the step.
struct StepTerms {
  double k = 0;
  double space = 0;      ///< Σ gap_K²
  double time = 0;       ///< (‖V₄‖² + a(Z₄, Z₄))/9
  double source = 0;     ///< ‖f − Pf‖²
  double wall = 0;       ///< ∫R₃²/√a on the open walls
  double imbalance = 0;  ///< at least the norm of the constants that no flux can carry away
  double drag = 0;       ///< at least the norm of what quadrature misses of c(Z − u₀)
  double rounding = 0;
};

/// The bound on ‖Z − u‖ up to each node, from the first on.
std::vector<double> radii(const StartTerms& start, const std::vector<StepTerms>& steps);

}  // namespace wavebound
