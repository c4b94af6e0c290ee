#include "solver/linear/graph.h"

#include <cstdint>
#include <numeric>

#include "solver/base/errors.h"

namespace wavebound {
namespace {

/// For each row, a number that is equal for rows with the same columns.
std::vector<std::uint64_t> fingerprints(const SparsePattern& pattern, Workers& workers) {
  std::vector<std::uint64_t> prints(pattern.size());
  workers.forEach(pattern.size(), rowChunk, [&](int begin, int end) {
    for (int row = begin; row < end; ++row) {
      pattern.forEachEntry(row, [&](int column, std::size_t /*slot*/) {
        const std::uint64_t spread = (column + 1ULL) * 0x9e3779b97f4a7c15ULL;
        prints[row] += spread * (spread >> 29);
      });
    }
  });
  return prints;
}

}  // namespace

Lists Lists::byKey(const std::vector<int>& keys, int count) {
  Lists lists{std::vector<int>(count + 2)};
  for (const int key : keys) {
    if (key >= 0) ++lists.starts[key + 2];
  }
  std::partial_sum(lists.starts.begin(), lists.starts.end(), lists.starts.begin());
  lists.items.resize(lists.starts.back());
  for (int i = 0; i < std::ssize(keys); ++i) {
    if (keys[i] >= 0) lists.items[lists.starts[keys[i] + 1]++] = i;
  }
  lists.starts.pop_back();
  return lists;
}

// A vertex gets the couplings of all its unknowns, so fingerprints that agree by chance do no harm.
Graph::Graph(const SparsePattern& pattern, Workers& workers) {
  const std::vector<std::uint64_t> prints = fingerprints(pattern, workers);
  std::vector<int> vertexOf(pattern.size(), -1);
  int count = 0;
  for (int row = 0; row < pattern.size(); ++row) {
    pollStop(row, workers);
    if (vertexOf[row] >= 0) continue;
    vertexOf[row] = count;
    pattern.forEachEntry(row, [&](int column, std::size_t /*slot*/) {
      if (prints[column] == prints[row] && vertexOf[column] < 0) vertexOf[column] = count;
    });
    ++count;
  }
  unknowns = Lists::byKey(vertexOf, count);

  std::vector<int> lastSeenBy(count, -1);
  if (count == pattern.size()) neighbours.items.reserve(pattern.slotCount());
  for (int vertex = 0; vertex < count; ++vertex) {
    pollStop(vertex, workers);
    lastSeenBy[vertex] = vertex;
    for (const int row : unknowns[vertex]) {
      pattern.forEachEntry(row, [&](int column, std::size_t /*slot*/) {
        const int other = vertexOf[column];
        if (std::exchange(lastSeenBy[other], vertex) != vertex) neighbours.items.push_back(other);
      });
    }
    neighbours.close();
  }
}

void pollStop(int turn, const Workers& workers) {
  if (turn % 4096 == 0) throwIfCancelled(workers.stop());
}

}  // namespace wavebound
