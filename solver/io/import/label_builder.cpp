#include "solver/io/import/label_builder.h"

#include <utility>

#include "solver/base/text.h"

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

}  // namespace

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
  std::vector<double> bend(mesh.vertices.size());
  for (int side = 0; side < std::ssize(opposite); ++side) {
    if (opposite[side] >= 0) continue;
    sides.push_back(side);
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
  if (guessed && !boundaries.empty()) {
    repaired.notes.emplace_back(
        "Only nodes have boundary labels, so an edge where two labels meet may have the wrong one, or none. "
        "For "
        "exact labels, keep Triangle's .poly or .edge file beside the mesh.");
  }
}

}  // namespace wavebound::importing
