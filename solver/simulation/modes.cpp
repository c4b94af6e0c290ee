#include "solver/simulation/modes.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "solver/base/limits.h"
#include "solver/base/os.h"
#include "solver/base/text.h"
#include "solver/estimators/constants.h"
#include "solver/estimators/hypotheses.h"
#include "solver/flux/cell_constants.h"
#include "solver/flux/mesh_constant.h"
#include "solver/mesh/statistics.h"
#include "solver/problem/check.h"
#include "solver/simulation/frame_maker.h"
#include "solver/simulation/statement.h"
#include "solver/system/data_audit.h"
#include "solver/system/eigenpairs.h"
#include "solver/system/level_meshes.h"

namespace wavebound {
namespace {

constexpr double unknown = std::numeric_limits<double>::quiet_NaN();

/// It keeps the walls' values, so that the mesh is the run's. The caller takes them out of the layout.
Problem drumOf(const Problem& problem, std::vector<std::string>& notes) {
  Problem drum{.domain = problem.domain,
               .mesh = problem.mesh,
               .parameters = problem.parameters,
               .data = {.a = problem.data.a},
               .time = {.end = 1, .steps = 1},
               .walls = problem.walls,
               .media = problem.media};
  if (cellTypeOf(drum) == CellType::triangle) drum.estimator.elliptic = EllipticKind::flux;
  bool damped = !isBlank(problem.data.damping);
  for (Medium& medium : drum.media) damped = !isBlank(std::exchange(medium.damping, {})) || damped;
  if (damped) notes.emplace_back("The modes are those without damping.");
  if (std::ranges::count(drum.walls, WallKind::open, &Wall::kind) > 0)
    notes.emplace_back("Open walls are taken as free.");
  if (std::ranges::any_of(drum.walls, isDriven)) notes.emplace_back("Driven walls are taken at rest.");
  if (std::ranges::any_of(drum.domain.shapes, isCurved) ||
      std::ranges::any_of(drum.media, [](const Medium& one) { return one.shape && isCurved(*one.shape); }))
    notes.emplace_back("Curves are meshed as polygons, and the eigenvalues are those of the polygons.");
  for (Wall& wall : drum.walls) wall.value = isDriven(wall) ? "1" : "";
  return drum;
}

bool hasBentCell(const Mesh& mesh) {
  for (int cell = 0; cell < mesh.cellCount(); ++cell) {
    if (const CellMap map(mesh, cell, {}); length(map.twist) > 1e-12 * length(map.alongXi)) return true;
  }
  return false;
}

/// The true a(v, v) lies between the flux's form over `below`, and the rule's times `above`.
struct Spread {
  double below = 1, above = 1;
};

Spread spreadOf(const RunMesh& mesh, std::span<const Interval> ranges) {
  if (mesh.a.constantInEachCell()) return {};
  const int spare = mesh.setting.ruleDegree - 2 * (mesh.setting.degree - 1);
  const Smoothness a = smoothnessOf(mesh.setting.a, mesh, spare, 32768);
  Spread spread;
  for (int cell = 0; cell < mesh.cells(); ++cell) {
    spread.below = std::max(spread.below, ranges[cell].high / ranges[cell].low);
    spread.above = std::max(spread.above, 1 + 2 * a.distance(cell, spare) / ranges[cell].low);
  }
  return spread;
}

/// C_T ≤ max c₁/√a on a convex drum with fixed walls and a constant a, since |z|₂ ≤ ‖g‖/a there and the
/// Galerkin error is at most the linear interpolant's. It is as sharp as the flux only for degree 1 on equal
/// cells.
std::optional<double> closedMeshConstant(const RunMesh& mesh, const MeshStatistics& statistics) {
  if (!statistics.convex() || !mesh.setting.allWallsFixed() || !mesh.a.constant() || mesh.setting.degree > 1)
    return std::nullopt;
  const Mesh& cells = *mesh.geometry;
  Interval c1{HUGE_VAL, 0};
  for (int cell = 0; cell < mesh.cells(); ++cell) {
    const double own =
        interpolationConstants({cells.corner(cell, 0), cells.corner(cell, 1), cells.corner(cell, 2)}).c1;
    c1 = {std::min(c1.low, own), std::max(c1.high, own)};
  }
  return c1.low > 0.99 * c1.high ? std::optional(c1.high / std::sqrt(mesh.a.least())) : std::nullopt;
}

/// Liu and Oishi: λ ≥ λ_h/(1 + C_T²λ_h).
double lowerBound(double computed, double meshConstant) {
  return computed / (1 + meshConstant * meshConstant * computed);
}

void requireRoom(int count, int unknowns) {
  const auto refuse = [&](const std::string& cause) { throw InputError("count", cause); };
  if (count < 1 || count > limits::modes) refuse("Ask for 1 to " + formatCount(limits::modes) + " modes.");
  if (count > unknowns)
    refuse("The mesh has only " + formatCount(unknowns) +
           " unknowns, and as many modes. Ask for fewer, or refine it.");
  if (const double bytes = 8.0 * unknowns * (5 * count + 60);
      bytes > static_cast<double>(os::availableMemory()))
    refuse("So many modes need about " + formatNumber(1e-9 * bytes, 2) +
           " GB. Ask for fewer, or take a coarser mesh.");
}

}  // namespace

Modes findModes(const Problem& problem, int count, const SimulationOptions& options) {
  const auto stage = [&](const std::string& text) {
    if (options.onStage) options.onStage(text);
  };
  Modes result{.meshConstant = unknown};
  const Problem drum = drumOf(problem, result.notes);
  requireSound(drum);
  stage("Meshing");
  Workers workers(options.threads, options.stop);
  Setting setting(drum, workers);
  setting.layout.entries.clear();
  std::ranges::replace(setting.layout.walls, WallKind::open, WallKind::free);
  SystemStore systems(setting);
  const SystemPtr system = LevelMeshes(drum, setting, systems).at(0);
  const RunMesh& mesh = *system->mesh;
  requireRoom(count, system->space.unknowns());

  stage("Finding the modes");
  const Eigenpairs found = lowestEigenpairs(*system, count);

  result.reasons = Statement(drum, setting, 1).reasons;
  const bool triangles = mesh.geometry->type == CellType::triangle;
  if (!triangles && (hasBentCell(*mesh.geometry) || !mesh.a.constantInEachCell()))
    result.reasons.emplace_back("Quadrature is exact only on parallelograms with a constant a.");
  const MeshStatistics statistics = measure(*setting.base);
  const bool hasUpper = result.reasons.empty();
  for (std::string& reason : findBrokenHypotheses({Hypothesis::noLeakingVertex}, drum, setting, statistics))
    result.reasons.push_back(std::move(reason));
  if (!triangles) result.reasons.emplace_back("Lower bounds need triangles.");
  if (!found.counted)
    result.reasons.emplace_back("It could not be confirmed that no eigenvalue was skipped.");

  const std::vector<Interval> ranges =
      triangles ? rangesOnCells(setting.a, *mesh.geometry, mesh.layout, setting.provedA.least)
                : std::vector<Interval>();
  const Spread spread = triangles ? spreadOf(mesh, ranges) : Spread();
  if (!std::isfinite(spread.below + spread.above))
    result.reasons.emplace_back("Interval arithmetic finds no upper bound on a.");
  if (result.reasons.empty()) {
    stage("Bounding the eigenvalues");
    if (const std::optional<double> closed = closedMeshConstant(mesh, statistics)) {
      result.meshConstant = *closed;
    } else {
      FluxSolver fluxes(*system, ranges);
      result.meshConstant = meshConstant(*system, fluxes);
    }
  }

  FrameMaker pictures(options.smoothFrames);
  for (const auto& [value, vector, low, high] : found.pairs) {
    std::vector<double> shape = pictures.draw(system, vector);
    const double peak = std::ranges::max(shape, {}, [](double height) { return std::abs(height); });
    for (double& height : shape) height /= peak;
    result.modes.push_back({value, lowerBound(low, result.meshConstant) / spread.below,
                            hasUpper && std::isfinite(high * spread.above) ? high * spread.above : unknown,
                            std::move(shape)});
  }
  result.display = pictures.displayOf(system);
  result.base = setting.base;
  result.layout = std::make_shared<const Layout>(setting.layout);
  result.unknowns = system->space.unknowns();
  return result;
}

}  // namespace wavebound
