#include "solver/system/data_audit.h"

#include "solver/base/limits.h"
#include "solver/guarantee/minimum.h"
#include "solver/mesh/forest.h"
#include "solver/system/initial_data.h"

namespace wavebound {

weights::Levers leversOf(const Setting& setting) {
  weights::Levers levers{.leastA = setting.provedA.least, .mostA = 0};
  const Box box = boundingBox(*setting.base);
  if (setting.allWallsFixed())
    levers.poincareTime =
        1 / (std::numbers::pi * std::hypot(1 / box.width(), 1 / box.height()) * std::sqrt(levers.leastA));
  for (const auto& [medium, cells] : cellsByMedium(setting.layout)) {
    std::optional<CellGroups> groups;
    const auto largest = [&, &in = cells](const Formula& formula) {
      if (formula.constant()) return *formula.constant();
      if (!groups) groups.emplace(*setting.base, in);
      return findLargest(formula, *groups, {}, setting.workers.stop()).high;
    };
    levers.mostA = std::max(levers.mostA, largest(setting.data.materials[medium].a));
    levers.mostDamping = std::max(levers.mostDamping, largest(setting.data.materials[medium].damping));
  }
  return levers;
}

SampledMesh samplingOf(const RunMesh& mesh) {
  return {mesh.geometry, mesh.setting.ruleDegree, initialRuleDegree(mesh.setting), mesh.source.separated(),
          mesh.source.pointsPerStep()};
}

std::vector<OpenWall> openWallsOf(const Mesh& mesh, const std::vector<WallSide>& sides) {
  constexpr double inwardShare = 1e-12;
  std::vector<OpenWall> walls;
  for (const WallSide& wall : sides) {
    const auto inside = [&](int corner) {
      const Point place = referenceCorner(mesh.type, corner % mesh.cornersPerCell());
      return CellMap(mesh, wall.cell, place + inwardShare * (Point{0.3, 0.3} - place)).position;
    };
    if (wall.kind != WallKind::open) continue;
    const Segment side{mesh.corner(wall.cell, wall.side),
                       mesh.corner(wall.cell, (wall.side + 1) % mesh.cornersPerCell())};
    walls.push_back({side, {inside(wall.side), inside(wall.side + 1)}});
  }
  return walls;
}

Smoothness smoothnessOf(const MediumFormulas& coefficient, const RunMesh& mesh, int degree, int mostGroups,
                        const std::function<Formula(const Formula&)>& function) {
  std::vector<Formula> formulas;
  formulas.reserve(coefficient.pieces.size());
  for (const MediumFormulas::Piece& piece : coefficient.pieces) formulas.push_back(function(piece.formula));
  return {formulas, *mesh.geometry, mesh.layout, degree, mostGroups, mesh.setting.workers.stop()};
}

Audit auditData(const Setting& setting, const SampledMesh& sampled, const TimeGrid& grid, double negligible,
                double work, Counting counting) {
  UnseenData unseen(setting.data, setting.source, grid, leversOf(setting), work, setting.workers.stop(),
                    counting);
  unseen.useMesh(sampled, negligible);
  Audit audit{{unseen.total()}};
  for (int n = 1; n <= grid.steps(); ++n) {
    audit.steps.push_back(std::isinf(audit.total()) ? 0
                                                    : unseen.step(n, negligible * grid.time(n) / grid.end()));
    audit.atNodes.push_back(unseen.total());
  }
  audit.inTime = unseen.inTime();
  audit.cells = unseen.cells();
  audit.culprit = unseen.culprit();
  return audit;
}

Resolution seeingData(const Setting& setting, SampledMesh sampled, Resolution resolution,
                      double allowedInSpace, double allowedInTime,
                      const std::function<bool(const Resolution&)>& fits) {
  constexpr int mostRounds = 16;
  constexpr double workPerRound = 2e6;
  sampled.openWalls.clear();
  Forest forest(*setting.base);
  forest.refineTo(resolution.cut);
  for (int round = 0; round < mostRounds; ++round) {
    sampled.mesh = std::make_shared<const Mesh>(forest.mesh());
    const Audit audit = auditData(setting, sampled, TimeGrid(resolution.nodes),
                                  std::min(allowedInSpace, allowedInTime), workPerRound, Counting::confirmed);
    if (std::isinf(audit.total())) break;
    // The heaviest are those within a factor of 8 of the worst; none if their kind misses little enough.
    const auto heavy = [](const std::vector<double>& shares, bool wanted) {
      return wanted ? std::ranges::max(shares) / 8 : HUGE_VAL;
    };
    const double heavyCell = heavy(audit.cells, audit.total() - audit.inTime > allowedInSpace);
    const double heavyStep = heavy(audit.steps, audit.inTime > allowedInTime);
    Resolution finer{{}, {0}};
    for (std::size_t cell = 0; cell < resolution.cut.size(); ++cell) {
      const CellAddress& whole = resolution.cut[cell];
      if (audit.cells[cell] <= heavyCell || whole.depth + 2 > limits::bisections) {
        finer.cut.push_back(whole);
        continue;
      }
      for (const int part : {0, 1, 2, 3}) finer.cut.push_back(whole.child(part / 2).child(part % 2));
    }
    for (std::size_t n = 1; n < resolution.nodes.size(); ++n) {
      const Interval step{resolution.nodes[n - 1], resolution.nodes[n]};
      if (audit.steps[n - 1] > heavyStep && step.width() > 1e-9 * step.high)
        finer.nodes.push_back(step.middle());
      finer.nodes.push_back(step.high);
    }
    forest.refineTo(finer.cut);
    finer.cut = forest.cut();
    if ((finer.cut == resolution.cut && finer.nodes == resolution.nodes) || !fits(finer)) break;
    resolution = std::move(finer);
  }
  return resolution;
}

}  // namespace wavebound
