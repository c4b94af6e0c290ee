#include "solver/simulation/run_set.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <map>
#include <mutex>
#include <thread>

#include "solver/base/errors.h"
#include "solver/base/os.h"
#include "solver/problem/keys.h"
#include "solver/simulation/companion_cache.h"

namespace wavebound {
namespace {

/// What the runs of one true solution share. It goes with the last of them.
struct Family {
  std::shared_ptr<CompanionCache> companions = makeCompanionCache();
  std::mutex searching;  ///< one run looks for the companion, and the others wait to take it over
};

struct Task {
  std::size_t run = 0;
  std::shared_ptr<Family> family;  ///< null without an enclosure
};

/// A companion lives on bisections of the base mesh, so that belongs to what its runs have in common.
Problem likenessOf(const Problem& problem) {
  Problem likeness = equationOf(problem);
  likeness.time.end = problem.time.end;
  likeness.mesh.size = problem.mesh.size;
  likeness.mesh.grid = problem.mesh.grid;
  return likeness;
}

/// Each family's runs follow each other, so that few companions are alive at once.
std::vector<Task> tasksOf(std::span<const Problem> problems, const SimulationOptions& options) {
  std::vector<Problem> likenesses;
  std::vector<std::shared_ptr<Family>> families;
  std::multimap<std::size_t, Task> byFamily;
  for (std::size_t run = 0; run < problems.size(); ++run) {
    if (!problems[run].enclosure) {
      byFamily.insert({0, {run}});
      continue;
    }
    Problem likeness = likenessOf(problems[run]);
    const std::size_t index = std::ranges::find(likenesses, likeness) - likenesses.begin();
    if (index == likenesses.size()) {
      likenesses.push_back(std::move(likeness));
      families.push_back(std::make_shared<Family>());
    }
    byFamily.insert({index, {run, families[index]}});
  }
  if (options.companions && !families.empty()) families.front()->companions = options.companions;
  std::vector<Task> tasks;
  for (auto& [family, task] : byFamily) tasks.push_back(std::move(task));
  return tasks;
}

RunOutcome perform(const Problem& problem, const Task& task, SimulationOptions options,
                   const RunWatcher& watcher) {
  using Clock = std::chrono::steady_clock;
  std::unique_lock<std::mutex> turn;
  if (task.family) {
    options.companions = task.family->companions;
    turn = std::unique_lock(task.family->searching);
  }
  const Clock::time_point start = Clock::now();
  RunOutcome outcome;
  std::optional<Simulation> simulation;
  try {
    simulation.emplace(problem, options);
    while (true) {
      // A cheap first companion is improved between the passes.
      if (turn && !options.onlyEnclosure && simulation->info().enclosure) turn.unlock();
      const Keep keep = watcher.onRow ? watcher.onRow(task.run, *simulation) : Keep::row;
      if (simulation->finished()) break;
      throwIfCancelled(options.stop);
      simulation->advance(keep);
    }
  } catch (const InputError& error) {
    outcome.failure = error.what();
    outcome.fault = std::current_exception();
  } catch (const std::bad_alloc&) {
    outcome.failure = "There is not enough memory. Choose a coarser mesh or a lower degree.";
    outcome.fault = std::current_exception();
  }
  if (simulation) {
    outcome.last = simulation->row();
    outcome.info = simulation->info();
  }
  outcome.seconds = std::chrono::duration<double>(Clock::now() - start).count();
  return outcome;
}

}  // namespace

double RunOutcome::effectivity(Quantity bound) const {
  const double error = last.trueError();
  return error > 0 ? last[bound] / error : std::numeric_limits<double>::quiet_NaN();
}

void runAll(std::span<const Problem> problems, const SimulationOptions& options, const RunWatcher& watcher) {
  std::vector<Task> tasks = tasksOf(problems, options);
  const int cores = options.threads > 0 ? options.threads : os::usableCores();
  const int atOnce = std::clamp(static_cast<int>(tasks.size()), 1, cores);

  std::stop_source stop;
  const std::stop_callback relay(options.stop, [&] { stop.request_stop(); });
  SimulationOptions each = options;
  each.stop = stop.get_token();
  each.threads = atOnce == 1 ? options.threads : cores / atOnce;

  std::atomic<std::size_t> next = 0;
  std::mutex reporting;
  std::exception_ptr thrown;
  const auto work = [&] {
    try {
      for (std::size_t index = next++; index < tasks.size(); index = next++) {
        throwIfCancelled(each.stop);
        const Task task = std::move(tasks[index]);
        const RunOutcome outcome = perform(problems[task.run], task, each, watcher);
        const std::lock_guard lock(reporting);
        if (watcher.onEnd) watcher.onEnd(task.run, outcome);
      }
    } catch (...) {
      const std::lock_guard lock(reporting);
      if (!thrown) thrown = std::current_exception();
      stop.request_stop();
    }
  };
  {
    std::vector<std::jthread> others;
    for (int thread = 1; thread < atOnce; ++thread) others.emplace_back(work);
    work();
  }
  if (thrown) std::rethrow_exception(thrown);
}

}  // namespace wavebound
