#include "ui/run/scout.h"

#include "solver/simulation/simulation.h"
#include "solver/simulation/terms.h"

namespace wavebound {

Extents scoutExtents(Problem problem, double endTime, const std::stop_token& stop) {
  constexpr int steps = 120;
  constexpr int stepsPerFrame = 3;
  const Scheme scheme = problem.method.scheme;
  problem.method = {.scheme = Scheme::newmark, .projection = problem.method.projection};
  problem.time = {.end = endTime, .steps = steps};
  problem.enclosure.reset();

  Extents largest;
  Simulation simulation(problem, {.threads = 1, .smoothFrames = false, .stop = stop});
  while (!simulation.finished()) {
    const bool looks = simulation.row().step() % stepsPerFrame == 0;
    simulation.advance(looks ? Keep::frame : Keep::row);
    if (looks) include(largest, Snapshot(simulation.frame(), problem).extents);
  }
  std::erase_if(largest, [scheme](const auto& entry) {
    const auto* quantity = std::get_if<Quantity>(&entry.first);
    return quantity ? !term(*quantity, scheme).fromSpace : entry.first == Layer(FieldKind::error);
  });
  return largest;
}

}  // namespace wavebound
