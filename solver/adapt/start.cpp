#include "solver/adapt/start.h"

#include "solver/system/data_audit.h"

namespace wavebound {

Cut meshThatSeesData(const RunMesh& mesh, double end, double tolerance, int mostUnknowns) {
  constexpr int steps = 32;
  Resolution start{mesh.cut, {}};
  for (int n = 0; n <= steps; ++n) start.nodes.push_back(end * n / steps);
  const double unknownsPerCell = mesh.setting.degree * mesh.setting.degree / 2.0;
  const auto fits = [&](const Resolution& finer) {
    return static_cast<double>(finer.cut.size()) * unknownsPerCell <= mostUnknowns;
  };
  return seeingData(mesh.setting, samplingOf(mesh), std::move(start), tolerance, HUGE_VAL, fits).cut;
}

bool stepsMissSource(const RunMesh& mesh, const TimeGrid& grid, double tolerance) {
  constexpr double work = 1e6;
  if (!mesh.setting.data.f.dependsOn(Variable::t)) return false;
  return auditData(mesh.setting, samplingOf(mesh), grid, tolerance / 8, work, Counting::confirmed).inTime >
         tolerance / 8;
}

int stepsThatSeeSource(const RunMesh& mesh, double end, double tolerance, int least, int most) {
  for (int steps = least; steps <= most; steps *= 2) {
    if (!stepsMissSource(mesh, TimeGrid(end, steps), tolerance)) return steps;
  }
  return least;
}

}  // namespace wavebound
