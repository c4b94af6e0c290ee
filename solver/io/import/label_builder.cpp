#include "solver/io/import/label_builder.h"

#include <set>
#include <utility>

#include "solver/base/limits.h"
#include "solver/base/text.h"
#include "solver/formula/spelling.h"

namespace wavebound::importing {
namespace {

/// More are a numbering of the cells or edges, not of parts.
constexpr std::size_t mostLabels = 10'000;
constexpr std::size_t longestName = 256;

/// Null once there are too many.
template <class Part>
Part* partOf(std::map<int, Part>& parts, Tag label) {
  return std::in_range<int>(label) && parts.size() <= mostLabels ? &parts[static_cast<int>(label)] : nullptr;
}

template <class Part>
void dropIfTooMany(std::map<int, Part>& parts, const std::string& kind, std::vector<std::string>& notes) {
  if (parts.size() <= mostLabels) return;
  parts.clear();
  notes.push_back("Left out the " + kind + " labels, since there are over " + formatCount(mostLabels) + ".");
}

template <class Part>
void giveNames(std::map<int, Part>& parts, const std::map<Tag, std::string>& names) {
  for (auto& [label, part] : parts) {
    const auto found = names.find(label);
    if (found != names.end() && found->second.size() <= longestName) part.name = found->second;
  }
}

template <class Part, class Items>
void nameSets(std::map<int, Part>& parts, Items Part::*items,
              const std::vector<std::pair<std::string, std::vector<Tag>>>& sets,
              std::vector<std::string>& notes) {
  std::map<int, Part> unions;
  int number = 0;
  std::int64_t room = limits::cells;
  for (const auto& [name, labels] : sets) {
    std::set<int> members;
    for (const Tag label : labels) {
      if (std::in_range<int>(label) && parts.contains(static_cast<int>(label)))
        members.insert(static_cast<int>(label));
    }
    if (members.empty() || name.size() > longestName) continue;
    if (Part& first = parts[*members.begin()]; members.size() == 1 && first.name.empty()) {
      first.name = name;
      continue;
    }
    for (const int member : members) room -= std::ssize(parts[member].*items);
    if (room < 0 || unions.size() == mostLabels) {
      notes.push_back("Left out the named sets from " + quote(name) + " on, since they are too many.");
      break;
    }
    while (parts.contains(--number)) continue;
    Part& whole = unions[number];
    whole.name = name;
    for (const int member : members)
      std::ranges::copy(parts[member].*items, std::back_inserter(whole.*items));
  }
  parts.merge(unions);
}

/// Tells of the labels that only inner vertices have.
void noteInnerNodes(const std::vector<int>& labelOf, std::set<int> seen, RepairedMesh& repaired) {
  std::vector<std::string> inner;
  for (const int label : labelOf) {
    if (inner.size() == mostLabels || !seen.insert(label).second) continue;
    inner.push_back(std::to_string(label));
    repaired.labels.leftOut.push_back({label, "", false, whyNoWall(true)});
  }
  if (!inner.empty()) repaired.notes.push_back(noteOnInnerLabels(inner));
}

}  // namespace

std::vector<std::string> LabelBuilder::replaceBy(LabelBuilder other, const std::string& why) {
  const auto isIn = [](const std::map<Tag, std::string>& names) {
    return [&names](const auto& entry) { return names.contains(entry.first); };
  };
  std::erase_if(other.edges_, isIn(boundaryNames_));
  std::erase_if(other.triangles_, isIn(regionNames_));
  std::erase_if(other.quadrilaterals_, isIn(regionNames_));
  std::vector<std::string> described;
  for (const bool region : {false, true}) {
    for (const auto& [label, name] : region ? regionNames_ : boundaryNames_) {
      if (!std::in_range<int>(label)) continue;
      other.leftOut_.push_back({static_cast<int>(label), name, region, why});
      described.push_back(describeLabel(static_cast<int>(label), name));
    }
  }
  *this = std::move(other);
  return described;
}

void LabelBuilder::addNode(Tag label, int node) {
  if (label != 0 && std::in_range<int>(label)) nodes_.emplace_back(static_cast<int>(label), node);
}

void LabelBuilder::handTo(RawMesh& raw, const Numbering& numbering, int shift,
                          std::vector<std::string>& notes) const {
  MeshLabels& labels = raw.labels;
  for (const auto& [label, ends] : edges_) {
    if (std::max(ends[0], ends[1]) == std::numeric_limits<Tag>::max() || std::min(ends[0], ends[1]) < 0)
      continue;
    const auto from = numbering.find(ends[0] + shift);
    const auto to = numbering.find(ends[1] + shift);
    if (auto* part = partOf(labels.boundaries, label); part && from && to)
      part->edges.push_back({*from, *to});
  }
  for (const auto* cells : {&triangles_, &quadrilaterals_}) {
    const int first = cells == &triangles_ ? 0 : static_cast<int>(raw.triangles.size());
    for (const auto& [label, cell] : *cells) {
      if (auto* part = partOf(labels.regions, label)) part->cells.push_back(first + cell);
    }
  }
  dropIfTooMany(labels.boundaries, "boundary", notes);
  dropIfTooMany(labels.regions, "region", notes);
  giveNames(labels.boundaries, boundaryNames_);
  giveNames(labels.regions, regionNames_);
  nameSets(labels.boundaries, &MeshLabels::Boundary::edges, boundarySets_, notes);
  nameSets(labels.regions, &MeshLabels::Region::cells, regionSets_, notes);
  labels.leftOut = leftOut_;
}

void LabelBuilder::spreadFromNodes(RepairedMesh& repaired) const {
  if (nodes_.empty() || !edges_.empty()) return;
  const Mesh& mesh = repaired.mesh;
  std::vector<int> labelOf(mesh.vertices.size());
  for (const auto& [label, node] : nodes_) {
    if (repaired.vertexOfNode[node] >= 0) labelOf[repaired.vertexOfNode[node]] = label;
  }
  const std::vector<int> opposite = oppositeSides(mesh);
  const auto endsOf = [&](int side) {
    return std::array{mesh.corners[side], mesh.corners[mesh.nextSide(side)]};
  };
  const auto along = [&](int side) {
    return mesh.vertices[endsOf(side)[1]] - mesh.vertices[endsOf(side)[0]];
  };
  std::vector<int> sides;
  std::set<int> onBoundary{0};
  std::vector<double> bend(mesh.vertices.size());
  for (int side = 0; side < std::ssize(opposite); ++side) {
    if (opposite[side] >= 0) continue;
    sides.push_back(side);
    onBoundary.insert(labelOf[mesh.corners[side]]);
    const Point next = along(nextBoundarySide(mesh, opposite, side));
    bend[endsOf(side)[1]] = std::abs(std::atan2(cross(along(side), next), dot(along(side), next)));
  }
  constexpr double clearlyMore = 0.1;  // radians
  bool guessed = false;
  auto& boundaries = repaired.labels.boundaries;
  for (const int side : sides) {
    const auto [from, to] = endsOf(side);
    const bool differ = labelOf[from] != labelOf[to];
    guessed |= differ;
    const int label = labelOf[bend[from] < bend[to] ? from : to];
    if (label == 0 || (differ && std::abs(bend[from] - bend[to]) < clearlyMore)) continue;
    if (auto* part = partOf(boundaries, label)) part->edges.push_back({from, to});
  }
  dropIfTooMany(boundaries, "boundary", repaired.notes);
  for (auto& [label, part] : boundaries) std::ranges::sort(part.edges);
  noteInnerNodes(labelOf, onBoundary, repaired);
  if (guessed && !boundaries.empty()) {
    repaired.notes.emplace_back(
        "Only nodes have boundary labels, so an edge where two labels meet may have the wrong one, or none. "
        "For "
        "exact labels, keep Triangle's .poly or .edge file beside the mesh.");
  }
}

}  // namespace wavebound::importing
