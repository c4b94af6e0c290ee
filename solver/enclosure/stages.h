#pragma once

#include <vector>

#include "solver/base/arrays.h"
#include "solver/base/workers.h"

namespace wavebound {

/// The companion's time steps have four stages, and all four go through every operation side by side.
constexpr int stageCount = 4;
using Stages = simd::Pack4;

/// Stages for each unknown, or for each quadrature point of each cell in turn.
using StageVector = std::vector<Stages, CacheLineAllocator<Stages>>;

/// Calls body(i) for each i in [0, count), on all threads and with the processor's vector instructions.
/// A function that the body calls gets those only if it is inline.
template <class Body>
void forEachVectorised(Workers& workers, int count, int chunk, const Body& body) {
  workers.forEach(count, chunk, [&](int begin, int end) {
    simd::dispatch([&]<class Pack>() {
      for (int i = begin; i < end; ++i) body(i);
    });
  });
}

/// Cells in one chunk of such a loop.
constexpr int cellChunk = 32;

/// The most nodes, fluxes or quadrature points that one cell has, with room for a Table's padding.
constexpr int mostPerCell = 104;
template <class T>
using CellValues = std::array<T, mostPerCell>;

/// A small dense matrix, laid out for apply().
class Table {
 public:
  Table() = default;
  /// From entry(row, column).
  template <class Entry>
  Table(int rows, int columns, const Entry& entry)
      : rows_((rows + 3) / 4 * 4), columns_(columns), entries_(static_cast<std::size_t>(rows_) * columns) {
    for (int column = 0; column < columns; ++column) {
      for (int row = 0; row < rows; ++row) entries_[column * rows_ + row] = entry(row, column);
    }
  }

  /// The table times `in`. Up to three zeros follow the result.
  template <class T>
  void apply(const T* in, CellValues<T>& out) const {
    int row = 0;
    for (; row + 8 <= rows_; row += 8) applyRows<8>(row, in, out.data());
    if (row < rows_) applyRows<4>(row, in, out.data());
  }

 private:
  template <int Count, class T>
  void applyRows(int row, const T* in, T* out) const {
    std::array<T, Count> sums{};
    const double* entry = entries_.data() + row;
    for (int column = 0; column < columns_; ++column, entry += rows_) {
#pragma GCC unroll 8
      for (int i = 0; i < Count; ++i) sums[i] += entry[i] * in[column];
    }
#pragma GCC unroll 8
    for (int i = 0; i < Count; ++i) out[row + i] = sums[i];
  }

  int rows_ = 0;
  int columns_ = 0;
  std::vector<double> entries_;
};

}  // namespace wavebound
