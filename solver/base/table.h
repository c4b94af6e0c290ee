#pragma once

#include <array>
#include <type_traits>
#include <vector>

namespace wavebound {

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

  double operator()(int row, int column) const { return entries_[column * rows_ + row]; }

  /// The table times `in`. Up to three zeros follow the result.
  template <class T>
  void apply(const T* in, CellValues<T>& out) const {
    int row = 0;
    for (; row + 8 <= rows_; row += 8) applyRows<8>(row, in, out.data(), rows_, columns_);
    if (row < rows_) applyRows<4>(row, in, out.data(), rows_, columns_);
  }

  /// The same, given its size. If that is a pair of constants, the loops unroll.
  template <class Rows, class Columns, class T>
  void apply(Rows /*rows*/, Columns columns, const T* in, CellValues<T>& out) const {
    if constexpr (std::is_same_v<Rows, int>) {
      apply(in, out);
    } else {
      applyRows<Rows::value>(0, in, out.data(), (Rows::value + 3) / 4 * 4, columns);
    }
  }

 private:
  template <int Count, class T, class Columns>
  void applyRows(int row, const T* in, T* out, int stride, Columns columns) const {
    std::array<T, Count> sums{};
    const double* entry = entries_.data() + row;
    for (int column = 0; column < columns; ++column, entry += stride) {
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
