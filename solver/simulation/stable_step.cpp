#include "solver/simulation/stable_step.h"

#include "solver/base/text.h"
#include "solver/problem/check.h"
#include "solver/problem/schemes.h"
#include "solver/system/level_meshes.h"
#include "solver/system/stability.h"

namespace wavebound {

std::optional<double> largestStableStep(const Problem& problem, const std::stop_token& stop) {
  const double limit = stabilityLimitOf(problem.method);
  if (std::isinf(limit)) return std::nullopt;
  requireSound(problem);
  Workers workers(1, stop);
  const Setting setting(problem, workers);
  SystemStore systems(setting);
  const SystemPtr system = LevelMeshes(problem, setting, systems).at(0);
  if (system->space.firstHeld() == 0) return std::nullopt;
  return StabilityWatch(limit).stableStep(system);
}

std::string stabilityWarning(double step, double stable) {
  return "The step " + formatNumber(step) +
         " is beyond this scheme's limit of stability: the largest stable step on this mesh is " +
         formatNumber(stable) + ". The solution will blow up, and the bounds with it.";
}

InputError blowUp(double t, double stable) {
  return {"time", "The solution has blown up and overflows at t = " + formatNumber(t) +
                      ", because the step is beyond the limit of stability. Take steps below " +
                      formatNumber(stable) + ", or a β of ¼ or more."};
}

}  // namespace wavebound
