#include "solver/system/run_mesh.h"

namespace wavebound {

Layout inheritLayout(const Layout& base, const Cut& cut, const std::vector<int>& opposite) {
  if (std::ranges::all_of(cut, [](const CellAddress& cell) { return cell.depth == 0; })) return base;
  Layout layout{.hasValue = base.hasValue};
  if (!base.media.empty()) {
    for (const CellAddress& cell : cut) layout.media.push_back(base.media[cell.root]);
  }
  if (base.walls.empty() && !base.driven()) return layout;
  if (!base.walls.empty()) layout.walls.resize(opposite.size());
  if (base.driven()) layout.entries.resize(opposite.size(), -1);
  for (std::size_t side = 0; side < opposite.size(); ++side) {
    if (opposite[side] >= 0) continue;
    const CellAddress& cell = cut[side / 3];
    const Triangle place = placeWithin({.root = cell.root}, cell);
    const Point middle = midpoint(place[side % 3], place[(side + 1) % 3]);
    const int ofBase = 3 * cell.root + (middle.y == 0 ? 0 : middle.x == 0 ? 2 : 1);
    if (!base.walls.empty()) layout.walls[side] = base.walls[ofBase];
    if (base.driven()) layout.entries[side] = base.entries[ofBase];
  }
  return layout;
}

RunMesh::RunMesh(const Setting& common, Cut cells, std::shared_ptr<const Mesh> shape)
    : setting(common),
      cut(std::move(cells)),
      geometry(std::move(shape)),
      opposite(oppositeSides(*geometry)),
      layout(inheritLayout(setting.layout, cut, opposite)),
      wallSides(sidesThatAreNotFixed(*geometry, opposite, layout)),
      quadrature(geometry, setting.ruleDegree, setting.workers),
      a(setting.a, layout, quadrature),
      damping(setting.damping, layout, quadrature),
      source(setting, quadrature) {}

}  // namespace wavebound
