#include "solver/linear/elimination.h"

#include <optional>

#include "solver/linear/ordering.h"

namespace wavebound {
namespace {

/// Minimum degree is best on small or strongly graded meshes, and dissection on large, even ones.
SupernodeTree sparsestTree(const Graph& graph, Workers& workers) {
  constexpr int smallGraph = 4'000;
  constexpr int largeGraph = 150'000;
  if (graph.size() <= smallGraph) return {graph, minimumDegree(graph, workers), workers};
  const std::vector<int> dissected = nestedDissection(graph, workers);
  if (graph.size() > largeGraph) return {graph, dissected, workers};
  std::array<std::optional<SupernodeTree>, 2> trees;
  workers.forEach(2, 1, [&](int i, int /*end*/) {
    trees[i].emplace(graph, i == 0 ? minimumDegree(graph, workers) : dissected, workers);
  });
  return std::move(*trees[trees[0]->entries() <= trees[1]->entries() ? 0 : 1]);
}

/// The supernodes of each part. A part is cut off as soon as it has its share of the entries, which does not
/// depend on the number of threads; so neither does the order of any sum.
Lists cutIntoParts(const SupernodeTree& tree, std::vector<int>& partOf) {
  constexpr std::size_t shares = 96;
  constexpr std::size_t leastShare = 8'000;
  std::vector<std::size_t> entries(tree.size());
  for (int s = 0; s < tree.size(); ++s) entries[s] = tree.entries(s);
  const std::size_t share = std::max(leastShare, tree.entries() / shares);
  partOf.assign(tree.size(), -1);
  int count = 0;
  for (int s = 0; s < tree.size(); ++s) {
    if (tree.parent[s] < 0 || entries[s] >= share) {
      partOf[s] = count++;
    } else {
      entries[tree.parent[s]] += entries[s];
    }
  }
  for (int s = tree.size() - 1; s >= 0; --s) {
    if (partOf[s] < 0) partOf[s] = partOf[tree.parent[s]];
  }
  return Lists::byKey(partOf, count);
}

}  // namespace

int Elimination::Part::localNumber(int place) const {
  if (place < first + unknowns) return place - first;
  return unknowns + static_cast<int>(std::ranges::lower_bound(border, place) - border.begin());
}

Elimination::Elimination(const SparsePattern& pattern, Workers& workers) : places_(pattern.size()) {
  const Graph graph(pattern, workers);
  const SupernodeTree tree = sparsestTree(graph, workers);
  std::vector<int> partOf;
  const Lists members = cutIntoParts(tree, partOf);

  parts_.resize(members.size());
  order_.reserve(pattern.size());
  std::vector<int> supernodeOf(graph.size());
  std::vector<int> indexInPart(tree.size());
  std::vector<int*> nextRow(tree.size());
  for (int p = 0; p < members.size(); ++p) {
    pollStop(0, workers);
    Part& part = parts_[p];
    part.first = static_cast<int>(order_.size());
    std::size_t rows = 0;
    for (const int s : members[p]) rows += tree.columns[s] + tree.below[s];
    part.rows.resize(rows);
    int* row = part.rows.data();
    for (const int s : members[p]) {
      indexInPart[s] = static_cast<int>(part.supernodes.size());
      part.supernodes.push_back({tree.columns[s], tree.columns[s] + tree.below[s], 0});
      for (const int vertex : tree.vertices[s]) {
        supernodeOf[vertex] = s;
        for (const int unknown : graph.unknowns[vertex]) {
          *row++ = places_[unknown] = part.first + part.unknowns++;
          order_.push_back(unknown);
        }
      }
      nextRow[s] = row;
      row += tree.below[s];
    }
  }

  // A vertex is a row of each supernode on the way up to it from its earlier neighbours.
  std::vector<int> lastRow(tree.size(), -1);
  for (const int s : members.items) {
    pollStop(s, workers);
    for (const int vertex : tree.vertices[s]) {
      const int place = places_[graph.unknowns[vertex].front()];
      for (const int neighbour : graph.neighbours[vertex]) {
        for (int at = supernodeOf[neighbour]; at < s && lastRow[at] != vertex; at = tree.parent[at]) {
          lastRow[at] = vertex;
          for (int i = 0; i < graph.weight(vertex); ++i) *nextRow[at]++ = place + i;
        }
      }
    }
    const int above = tree.parent[s];
    if (above < 0) continue;
    Part& part = parts_[partOf[s]];
    if (partOf[above] == partOf[s]) {
      ++part.supernodes[indexInPart[above]].children;
    } else {
      part.parent = partOf[above];
      part.parentSupernode = indexInPart[above];
    }
  }

  workers.forEach(members.size(), 1, [&](int p, int /*end*/) {
    Part& part = parts_[p];
    const Supernode& root = part.supernodes.back();
    part.border.assign(part.rows.end() - (root.rows - root.columns), part.rows.end());
    for (int& row : part.rows) row = part.localNumber(row);
  });
  linkParts();
  measure();
}

void Elimination::linkParts() {
  std::vector<int> heights(parts_.size());
  int waves = 0;
  for (int p = 0; p < std::ssize(parts_); ++p) {
    Part& part = parts_[p];
    waves = std::max(waves, heights[p] + 1);
    if (part.parent < 0) continue;
    Part& parent = parts_[part.parent];
    parent.children.push_back(p);
    for (const int place : part.border) part.borderInParent.push_back(parent.localNumber(place));
    heights[part.parent] = std::max(heights[part.parent], heights[p] + 1);
  }
  waves_ = Lists::byKey(heights, waves);
}

void Elimination::measure() {
  std::size_t largestFront = 0;
  for (Part& part : parts_) {
    for (const Supernode& node : part.supernodes) {
      part.entries += trapezoid(node.columns, node.rows);
      part.largestFront = std::max(part.largestFront, node.rows);
      for (int j = 0; j < node.columns; ++j) flops_ += 1.0 * (node.rows - j) * (node.rows - j);
    }
    part.firstEntry = std::exchange(factorEntries_, factorEntries_ + part.entries);
    part.firstLocal = std::exchange(locals_, locals_ + part.locals());
    largestFront = std::max<std::size_t>(largestFront, part.largestFront);
    workEntries_ += trapezoid(part.border.size(), part.border.size());
  }
  workEntries_ += 3 * largestFront * largestFront;
}

}  // namespace wavebound
