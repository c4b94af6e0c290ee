#include "solver/enclosure/radius.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace wavebound {

// ‖Z − u‖(t) ≤ (‖Z(0) − u₀‖² + ‖Q(0)/√a‖² + ½∫∫R₃²/√a)^½ + ∫(‖R₁‖² + ‖R₂‖²)^½ dt,
// and a step adds at most  k(space + time)^½ + (k³∫‖f − Pf‖²)^½/π + k(imbalance + drag)  to the integral.
// A lifting ℓ of what is missed on driven walls adds its residuals, and ‖ℓ(0)‖ + ‖ℓ(t)‖.
std::vector<double> radii(const StartTerms& start, const std::vector<StepTerms>& steps) {
  double underRoot = start.displacement + start.flux;
  double integral = start.rounding;
  std::vector<double> result{std::sqrt(underRoot) + integral};
  double apart = 0;
  for (const StepTerms& step : steps) {
    underRoot += step.k * std::pow(std::sqrt(step.wall) + std::sqrt(step.lifted.wall), 2) / 2;
    integral +=
        step.k * (std::sqrt(step.space + step.time) + step.k * std::sqrt(step.source) / std::numbers::pi +
                  step.imbalance + step.drag + step.rounding + std::sqrt(step.lifted.inside));
    apart = std::max(apart, std::sqrt(steps.front().lifted.norm) + std::sqrt(step.lifted.norm) + step.stored);
    result.push_back(std::sqrt(underRoot) + integral + apart);
  }
  return result;
}

}  // namespace wavebound
