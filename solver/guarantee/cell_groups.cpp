#include "solver/guarantee/cell_groups.h"

#include <algorithm>
#include <map>

namespace wavebound {

CellGroups::CellGroups(const Mesh& mesh, std::span<const int> cells) : mesh_(mesh) {
  const int count = cells.empty() ? mesh.cellCount() : static_cast<int>(cells.size());
  members_.reserve(count);
  for (int i = 0; i < count; ++i) {
    const int cell = cells.empty() ? i : cells[i];
    const std::span<const int> corners = mesh.cell(cell);
    const auto at = [&](std::size_t corner) { return mesh.vertices[corners[corner]]; };
    Box box;
    for (const int vertex : corners) box.include(mesh.vertices[vertex]);
    members_.push_back({box, cross(at(2) - at(0), at(corners.size() - 1) - at(1)) / 2, cell});
  }
  addGroup(0, count);
}

void CellGroups::addGroup(int begin, int end) {
  Group group{.begin = begin, .end = end};
  for (int i = begin; i < end; ++i) {
    const Box& box = members_[i].box;
    group.box.include(box.low);
    group.box.include(box.high);
    group.area += members_[i].area;
    group.reach = {std::max(group.reach.x, box.width() / 2), std::max(group.reach.y, box.height() / 2)};
  }
  groups_.push_back(group);
}

std::array<int, 2> CellGroups::halves(int group) {
  Group& whole = groups_[group];
  if (whole.firstHalf == 0) {
    const auto first = members_.begin() + whole.begin;
    const auto last = members_.begin() + whole.end;
    const auto axis = whole.box.width() >= whole.box.height() ? &Point::x : &Point::y;
    const auto position = [&](const Box& box) { return box.low.*axis + box.high.*axis; };
    const double cut = position(whole.box);
    auto middle =
        std::partition(first, last, [&](const Member& member) { return position(member.box) < cut; });
    if (middle == first || middle == last) {
      middle = first + (last - first) / 2;
      std::nth_element(first, middle, last,
                       [&](const Member& a, const Member& b) { return position(a.box) < position(b.box); });
    }
    whole.firstHalf = static_cast<int>(groups_.size());
    addGroup(whole.begin, static_cast<int>(middle - members_.begin()));
    addGroup(static_cast<int>(middle - members_.begin()), whole.end);
  }
  return {whole.firstHalf, whole.firstHalf + 1};
}

Patch CellGroups::patch(int group, Interval t) const {
  return groups_[group].isOneCell() ? Patch::of(mesh_, firstCell(group), t)
                                    : Patch::of(groups_[group].box, t);
}

std::vector<Tile> partsOf(const Tile& tile, CellGroups& groups, bool inSpace, bool inTime) {
  const bool isGroup = tile.group >= 0 && !groups[tile.group].isOneCell();
  const bool spaceIsLeft = inSpace && (isGroup || !tile.patch.isSpeck());
  std::vector<Tile> parts;
  const auto add = [&](const Patch& patch, int group) {
    parts.push_back({patch, group, tile.depth + 1, tile.urgency});
  };
  if (inTime && !tile.patch.isInstant() && (!spaceIsLeft || tile.depth % 2 == 1)) {
    for (const Patch& half : tile.patch.halvesInTime()) add(half, tile.group);
  } else if (spaceIsLeft && isGroup) {
    for (const int half : groups.halves(tile.group)) add(groups.patch(half, tile.patch.t), half);
  } else if (spaceIsLeft) {
    for (const Patch& quarter : tile.patch.quarters()) add(quarter, -1);
  }
  return parts;
}

std::vector<MediumCells> cellsByMedium(const Layout& layout) {
  if (layout.media.empty()) return {{}};
  std::map<int, std::vector<int>> cellsOf;
  for (int cell = 0; cell < std::ssize(layout.media); ++cell) cellsOf[layout.media[cell]].push_back(cell);
  std::vector<MediumCells> media;
  media.reserve(cellsOf.size());
  for (auto& [medium, cells] : cellsOf) media.push_back({medium, std::move(cells)});
  return media;
}

}  // namespace wavebound
