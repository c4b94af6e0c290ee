#include "solver/guarantee/media.h"

#include <map>

#include "solver/guarantee/coefficients.h"
#include "solver/guarantee/lipschitz.h"
#include "solver/guarantee/slope.h"

namespace wavebound {
namespace {

/// The cells of every medium whose a has this key. Media that only differ in their damping share one.
Mesh partWithKey(const std::string& key, const std::vector<Material>& materials, const Mesh& mesh,
                 const Layout& layout) {
  Mesh part{mesh.type, mesh.vertices, {}};
  for (int cell = 0; cell < mesh.cellCount(); ++cell) {
    if (materials[layout.medium(cell)].keyOfA == key)
      std::ranges::copy(mesh.cell(cell), std::back_inserter(part.corners));
  }
  return part;
}

}  // namespace

std::vector<MediumCells> cellsByMedium(const Layout& layout) {
  if (layout.media.empty()) return {{}};
  std::map<int, std::vector<int>> cellsOf;
  for (int cell = 0; cell < std::ssize(layout.media); ++cell) cellsOf[layout.media[cell]].push_back(cell);
  std::vector<MediumCells> media;
  media.reserve(cellsOf.size());
  for (auto& [medium, cells] : cellsOf) media.push_back({medium, std::move(cells)});
  return media;
}

ProvedCoefficient proveCoefficients(const std::vector<Material>& materials, const Mesh& mesh,
                                    const Layout& layout, const std::stop_token& stop) {
  ProvedCoefficient proved{.least = HUGE_VAL};
  double steepest = 0;
  for (const auto& [medium, cells] : cellsByMedium(layout)) {
    const auto& [a, damping, keyOfA, keyOfDamping] = materials[medium];
    proved.least = std::min(proved.least, leastOfPositive(keyOfA, a, mesh, cells, stop));
    requireNonNegative(keyOfDamping, damping, mesh, cells, stop);
    if (a.constant() || proved.roughPlace) continue;
    proved.roughPlace = findUnboundedSlope(a, partWithKey(keyOfA, materials, mesh, layout), stop);
    if (proved.roughPlace) continue;
    CellGroups groups(mesh, cells);
    steepest = std::max(steepest, steepestSlope(a, groups, coefficientAccuracy, stop));
  }
  if (!proved.roughPlace && std::isfinite(steepest)) proved.steepest = steepest;
  return proved;
}

}  // namespace wavebound
