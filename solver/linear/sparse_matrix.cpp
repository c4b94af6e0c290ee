#include "solver/linear/sparse_matrix.h"

#include <algorithm>
#include <numeric>

namespace wavebound {
namespace {

/// For each unknown, the cells that have it.
struct Incidence {
  std::vector<int> starts;
  std::vector<int> cells;

  Incidence(int size, const CellArray<int>& cellUnknowns, int cellCount) : starts(size + 3) {
    const auto forEachPair = [&](const auto& visit) {
      for (int cell = 0; cell < cellCount; ++cell) {
        for (int i = 0; i < cellUnknowns.rows(); ++i) visit(cellUnknowns(cell, i), cell);
      }
    };
    forEachPair([&](int unknown, int /*cell*/) { ++starts[unknown + 2]; });
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    cells.resize(starts.back());
    forEachPair([&](int unknown, int cell) { cells[starts[unknown + 1]++] = cell; });
  }
};

}  // namespace

SparsePattern::SparsePattern(int size, const CellArray<int>& cellUnknowns, int cells)
    : size_(size), sliceStarts_{0} {
  const Incidence incidence(size, cellUnknowns, cells);
  std::vector<int> lastSeenIn(size + 1, -1);
  std::array<std::vector<int>, simd::lanes> rows;
  for (int first = 0; first < vectorLength(size); first += simd::lanes) {
    std::size_t longest = 0;
    for (int lane = 0; lane < simd::lanes; ++lane) {
      const int row = first + lane;
      rows[lane].clear();
      if (row >= size) continue;
      lastSeenIn[size] = row;
      for (int at = incidence.starts[row]; at < incidence.starts[row + 1]; ++at) {
        for (int i = 0; i < cellUnknowns.rows(); ++i) {
          const int column = cellUnknowns(incidence.cells[at], i);
          if (std::exchange(lastSeenIn[column], row) != row) rows[lane].push_back(column);
        }
      }
      std::sort(rows[lane].begin(), rows[lane].end());
      longest = std::max(longest, rows[lane].size());
    }
    for (std::size_t j = 0; j < longest; ++j) {
      const std::size_t group = columns_.size();
      bool consecutive = true;
      for (int lane = 0; lane < simd::lanes; ++lane) {
        columns_.push_back(j < rows[lane].size() ? rows[lane][j] : size);
        consecutive = consecutive && columns_.back() == columns_[group] + lane;
      }
      runStarts_.push_back(consecutive ? columns_[group] : -1);
    }
    sliceStarts_.push_back(static_cast<int>(runStarts_.size()));
  }
}

SparseMatrix sum(const SparseMatrix& a, double factor, const SparseMatrix& b) {
  return {a.pattern, combination(1, a.values, factor, b.values)};
}

Vector diagonal(const SparseMatrix& a) {
  Vector result(vectorLength(a.size()));
  for (int i = 0; i < a.size(); ++i) result[i] = a.values[a.pattern->slot(i, i)];
  return result;
}

void subtractProduct(const Vector& b, const SparseMatrix& a, const Vector& x, Vector& result,
                     Workers& workers) {
  result.resize(b.size());
  workers.forEachPack(a.size(), rowChunk, [&]<class Pack>(int row) {
    simd::store(&result[row], simd::load<Pack>(&b[row]) - a.product<Pack>(row, x));
  });
}

}  // namespace wavebound
