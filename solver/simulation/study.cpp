#include "solver/simulation/study.h"

#include <cmath>

#include "solver/base/errors.h"
#include "solver/base/limits.h"
#include "solver/base/text.h"
#include "solver/problem/base_mesh.h"
#include "solver/problem/check.h"
#include "solver/problem/time_grid.h"
#include "solver/simulation/companion_cache.h"
#include "solver/simulation/run_set.h"

namespace wavebound {
namespace {

constexpr double unknown = std::numeric_limits<double>::quiet_NaN();

/// Refuses the study if `count`, which grows by `factor` a level, would pass `limit`.
void requireRoom(int levels, double count, double factor, int limit, const std::string& what) {
  const int most = 1 + static_cast<int>(std::floor(std::log2(limit / count) / std::log2(factor)));
  if (levels <= most) return;
  throw InputError("levels", "The last level would pass the limit of " + formatCount(limit) + " " + what +
                                 ". Take at most " + formatCount(std::max(most, 1)) + ", or start coarser.");
}

void requireFeasible(const Problem& problem, int levels, Refinement refinement, const std::stop_token& stop) {
  requireSound(problem);
  if (levels < 1) throw InputError("levels", "A study needs at least one level.");
  if (problem.adapt) {
    throw InputError("adapt",
                     "A study halves a mesh and steps that you choose. Switch adaptivity off for it.");
  }
  if (refinement != Refinement::space)
    requireRoom(levels, makeTimeGrid(problem).steps(), 2, limits::steps, "steps");
  if (refinement == Refinement::time) return;
  const Mesh mesh = makeBaseMesh(problem, stop);
  const double unknownsPerCell =
      problem.mesh.degree * problem.mesh.degree / (mesh.type == CellType::triangle ? 2.0 : 1.0);
  requireRoom(levels, mesh.cellCount() * unknownsPerCell, 4, limits::unknowns, "unknowns");
}

TimeSettings halvedSteps(const Problem& problem) {
  if (problem.time.steps > 0) return {.end = problem.time.end, .steps = 2 * problem.time.steps};
  const TimeGrid grid = makeTimeGrid(problem);
  std::vector<double> nodes{0};
  for (int n = 1; n <= grid.steps(); ++n)
    nodes.insert(nodes.end(), {grid.time(n) - grid.step(n) / 2, grid.time(n)});
  return {.nodes = std::move(nodes)};
}

}  // namespace

double effectivity(const StudyLevel& level, Quantity bound) {
  const double error = level.last.trueError();
  return error > 0 ? level.last[bound] / error : unknown;
}

std::vector<StudyLevel> runStudy(const Problem& problem, int levels, Refinement refinement,
                                 const SimulationOptions& options, const StudyCallbacks& callbacks) {
  requireFeasible(problem, levels, refinement, options.stop);
  SimulationOptions withoutPictures = options;
  withoutPictures.smoothFrames = false;
  if (!withoutPictures.companions) withoutPictures.companions = makeCompanionCache();
  std::vector<StudyLevel> results;
  Problem current = problem;
  for (int index = 0; index < levels; ++index) {
    if (index > 0 && refinement != Refinement::time) ++current.mesh.refine;
    if (index > 0 && refinement != Refinement::space) current.time = halvedSteps(current);
    if (callbacks.onProgress) callbacks.onProgress(index, 0);
    int percent = 0;
    const auto onRow = [&](std::size_t /*run*/, const Simulation& simulation) {
      const double fraction = static_cast<double>(simulation.row().step()) / simulation.info().steps;
      if (100 * fraction >= percent + 1 && callbacks.onProgress) callbacks.onProgress(index, fraction);
      percent = static_cast<int>(100 * fraction);
      return Keep::row;
    };
    // A level at a time: each takes longer than all before it, and can use every core.
    RunOutcome outcome;
    runAll({&current, 1}, withoutPictures,
           {onRow, [&](std::size_t, const RunOutcome& ended) { outcome = ended; }});
    if (outcome.fault) std::rethrow_exception(outcome.fault);

    StudyLevel level{.h = outcome.info.largestDiameter, .last = outcome.last, .seconds = outcome.seconds};
    for (std::size_t column = 0; column < quantityCount; ++column) {
      const double before = results.empty() ? unknown : results.back().last.values[column];
      const double now = level.last.values[column];
      level.orders.values[column] = before > 0 && now > 0 ? std::log2(before / now) : unknown;
    }
    if (!results.empty() && results.back().last.trueError() > 0 && level.last.trueError() > 0)
      level.orders[Quantity::errorMax] = std::log2(results.back().last.trueError() / level.last.trueError());
    results.push_back(level);
    if (callbacks.onLevel) callbacks.onLevel(level);
  }
  return results;
}

}  // namespace wavebound
