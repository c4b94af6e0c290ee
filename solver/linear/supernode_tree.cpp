#include "solver/linear/supernode_tree.h"

#include <cstdint>
#include <numeric>

namespace wavebound {
namespace {

/// The parent of a vertex is the first row below the diagonal in its column of L (Liu's algorithm).
std::vector<int> eliminationTree(const Graph& graph, const std::vector<int>& order, Workers& workers) {
  std::vector<int> parent(graph.size(), -1);
  std::vector<int> shortcut(graph.size(), -1);  // an ancestor, or itself, once a vertex is eliminated
  for (int turn = 0; turn < graph.size(); ++turn) {
    pollStop(turn, workers);
    const int vertex = order[turn];
    shortcut[vertex] = vertex;
    for (int at : graph.neighbours[vertex]) {
      if (shortcut[at] < 0) continue;
      while (at != vertex) {
        const int next = std::exchange(shortcut[at], vertex);
        if (next == at) parent[at] = vertex;
        at = next;
      }
    }
  }
  return parent;
}

/// An order in which each subtree is contiguous and ends in its root. In `order`, children precede parents.
std::vector<int> postorder(const std::vector<int>& parent, const std::vector<int>& order) {
  std::vector<int> sizes(order.size(), 1);
  for (const int vertex : order) {
    if (parent[vertex] >= 0) sizes[parent[vertex]] += sizes[vertex];
  }
  std::vector<int> result(order.size());
  std::vector<int> freeEnd(order.size());
  int rootsEnd = static_cast<int>(order.size());
  for (auto vertex = order.rbegin(); vertex != order.rend(); ++vertex) {
    int& end = parent[*vertex] < 0 ? rootsEnd : freeEnd[parent[*vertex]];
    freeEnd[*vertex] = end - 1;
    result[end - 1] = *vertex;
    end -= sizes[*vertex];
  }
  return result;
}

/// The rows of L below each vertex, after Gilbert, Ng and Peyton. Row i fills the paths from its entries of A
/// up to i. So its weight is added at each entry, taken off where two paths meet and at i, and summed up.
std::vector<int> rowsBelow(const Graph& graph, const std::vector<int>& parent, const std::vector<int>& post,
                           Workers& workers) {
  std::vector<int> counts(graph.size());
  std::vector<int> lastEntry(graph.size(), -1);
  std::vector<int> shortcut(graph.size());
  std::iota(shortcut.begin(), shortcut.end(), 0);
  std::vector<char> done(graph.size());
  const auto firstOpenAncestor = [&](int at) {
    while (shortcut[at] != at) at = shortcut[at] = shortcut[shortcut[at]];
    return at;
  };
  for (int turn = 0; turn < graph.size(); ++turn) {
    pollStop(turn, workers);
    const int vertex = post[turn];
    for (const int row : graph.neighbours[vertex]) {
      if (done[row] != 0) continue;
      counts[vertex] += graph.weight(row);
      const int last = std::exchange(lastEntry[row], vertex);
      if (last >= 0) counts[firstOpenAncestor(last)] -= graph.weight(row);
    }
    if (lastEntry[vertex] >= 0) counts[vertex] -= graph.weight(vertex);
    done[vertex] = 1;
    if (parent[vertex] < 0) continue;
    shortcut[vertex] = parent[vertex];
    counts[parent[vertex]] += counts[vertex];
  }
  return counts;
}

/// A block of its own costs about as much time as this many stored zeros.
std::int64_t priceOfBlock(int below) { return 16 + below; }

}  // namespace

SupernodeTree::SupernodeTree(const Graph& graph, const std::vector<int>& order, Workers& workers) {
  const std::vector<int> above = eliminationTree(graph, order, workers);
  const std::vector<int> post = postorder(above, order);
  const std::vector<int> rows = rowsBelow(graph, above, post, workers);

  // A child joins its parent if that stores few zeros. The child with the most rows is asked first.
  Lists children = Lists::byKey(above, graph.size());
  std::vector<int> width(graph.size());
  std::vector<char> joined(graph.size());
  for (int turn = 0; turn < graph.size(); ++turn) {
    pollStop(turn, workers);
    const int vertex = post[turn];
    width[vertex] = graph.weight(vertex);
    std::sort(children.items.begin() + children.starts[vertex],
              children.items.begin() + children.starts[vertex + 1],
              [&](int a, int b) { return std::pair(rows[a], a) > std::pair(rows[b], b); });
    for (const int child : children[vertex]) {
      const std::int64_t zeros = std::int64_t{width[child]} * (width[vertex] + rows[vertex] - rows[child]);
      if (zeros > priceOfBlock(rows[child])) continue;
      joined[child] = 1;
      width[vertex] += width[child];
    }
  }

  std::vector<int> supernodeOf(graph.size());
  for (const int vertex : post) {
    if (joined[vertex] != 0) continue;
    supernodeOf[vertex] = static_cast<int>(columns.size());
    columns.push_back(width[vertex]);
    below.push_back(rows[vertex]);
  }
  parent.resize(columns.size());
  for (auto vertex = post.rbegin(); vertex != post.rend(); ++vertex) {
    const int next = above[*vertex] < 0 ? -1 : supernodeOf[above[*vertex]];
    (joined[*vertex] != 0 ? supernodeOf[*vertex] : parent[supernodeOf[*vertex]]) = next;
  }
  vertices = Lists::byKey(supernodeOf, static_cast<int>(columns.size()));
}

std::size_t SupernodeTree::entries() const {
  std::size_t total = 0;
  for (int s = 0; s < size(); ++s) total += entries(s);
  return total;
}

}  // namespace wavebound
