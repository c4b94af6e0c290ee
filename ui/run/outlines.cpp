#include "ui/run/outlines.h"

#include <map>
#include <set>

namespace wavebound {
namespace {

/// Sides of cells, put head to tail.
std::vector<Segment> chained(const Mesh& mesh, const std::vector<int>& sides) {
  const auto endOf = [&](int side) { return mesh.corners[mesh.nextSide(side)]; };
  std::multimap<int, int> leaving;
  std::set<int> ends;
  for (const int side : sides) {
    leaving.emplace(mesh.corners[side], endOf(side));
    ends.insert(endOf(side));
  }
  std::vector<Segment> edges;
  const auto followFrom = [&](int vertex) {
    for (auto next = leaving.find(vertex); next != leaving.end(); next = leaving.find(vertex)) {
      edges.push_back({mesh.vertices[vertex], mesh.vertices[next->second]});
      vertex = next->second;
      leaving.erase(next);
    }
  };
  for (const int side : sides) {
    if (!ends.contains(mesh.corners[side])) followFrom(mesh.corners[side]);
  }
  while (!leaving.empty()) followFrom(leaving.begin()->first);
  return edges;
}

}  // namespace

Outlines::Outlines(const Mesh& base, const Layout& layout) {
  const std::vector<int> opposite = oppositeSides(base);
  const int corners = base.cornersPerCell();
  std::array<std::vector<int>, lineKinds.size()> sides;
  for (int side = 0; side < std::ssize(opposite); ++side) {
    if (opposite[side] < 0) {
      sides.at(static_cast<std::size_t>(layout.wall(side))).push_back(side);
      if (layout.drive(side) >= 0) sides.at(static_cast<std::size_t>(LineKind::driven)).push_back(side);
    } else if (layout.medium(side / corners) > layout.medium(opposite[side] / corners)) {
      sides.at(static_cast<std::size_t>(LineKind::medium)).push_back(side);
    }
  }
  for (std::size_t kind = 0; kind < sides.size(); ++kind) edges_.at(kind) = chained(base, sides.at(kind));
}

std::shared_ptr<const Outlines> outlinesOf(const Mesh& base, const Layout& layout) {
  if (layout.walls.empty() && layout.media.empty() && !layout.driven()) return nullptr;
  return std::make_shared<const Outlines>(base, layout);
}

}  // namespace wavebound
