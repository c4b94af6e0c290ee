#include "solver/adapt/start.h"

#include "solver/adapt/first_look.h"
#include "solver/mesh/forest.h"
#include "solver/mesh/locate.h"

namespace wavebound {
namespace {

/// A singularity is never resolved.
constexpr int deepest = 24;

/// The mesh with the cell at this point bisected, unless that is too deep.
std::optional<Cut> bisectedAt(Point point, const RunMesh& mesh) {
  const std::optional<int> cell = cellAt(*mesh.geometry, point);
  if (!cell || mesh.cut[*cell].depth >= deepest) return std::nullopt;
  Cut wanted = mesh.cut;
  wanted[*cell] = mesh.cut[*cell].child(1);
  wanted.insert(wanted.begin() + *cell, mesh.cut[*cell].child(0));
  Forest forest(*mesh.setting.base);
  forest.refineTo(wanted);
  return forest.cut();
}

}  // namespace

SystemPtr meshThatSeesData(SystemPtr system, SystemStore& systems, double end, int mostUnknowns) {
  const WaveData& data = system->mesh->setting.data;
  std::vector<std::pair<Formula, double>> checks{{data.u0, 0}, {data.u1, 0}};
  for (const double t : timesToCheckSource(system->mesh->setting, end)) checks.emplace_back(data.f, t);
  for (const auto& [datum, t] : checks) {
    while (const std::optional<Point> place = findUnresolvedPlace(datum, *system->mesh, t)) {
      const std::optional<Cut> finer = bisectedAt(*place, *system->mesh);
      if (!finer || system->space.unknowns() >= mostUnknowns) break;
      system = systems.find(*finer);
    }
  }
  return system;
}

int stepsThatSeeSource(const Setting& setting, double end, int least, int most) {
  for (int steps = least; steps <= most; steps *= 2) {
    if (!stepsMissSource(setting, TimeGrid(end, steps))) return steps;
  }
  return least;
}

}  // namespace wavebound
