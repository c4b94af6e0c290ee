#pragma once

#include "solver/base/simd.h"

namespace wavebound {

/// The entries of a lower triangle with so many rows.
constexpr int packedSize(int rows) { return rows * (rows + 1) / 2; }

/// The factor L of a small matrix A = LLᵀ in each of a pack of cells. It lies in a CellArray, row by row,
/// with the reciprocals on its diagonal.
template <class Pack, class Entry = const double>
class PackedCholesky {
 public:
  explicit PackedCholesky(Entry* entries) : entries_(entries) {}

  /// Makes row i of L from that of A, which it uses up.
  void append(int i, Pack* row) const {
    forwards(i, row);
    for (int j = 0; j < i; ++j) row[i] -= row[j] * row[j];
    row[i] = 1 / simd::sqrt(row[i]);
    for (int j = 0; j <= i; ++j) simd::store(entries_ + (packedSize(i) + j) * simd::lanes, row[j]);
  }

  /// x ← A⁻¹x
  template <class Count>
  void solve(Count size, Pack* x) const {
    forwards(size, x);
#pragma GCC unroll 5
    for (int i = size - 1; i >= 0; --i) {
      const Pack known = x[i] *= at(i, i);
      for (int j = 0; j < i; ++j) x[j] -= at(i, j) * known;
    }
  }

 private:
  Pack at(int i, int j) const { return simd::load<Pack>(entries_ + (packedSize(i) + j) * simd::lanes); }

  template <class Count>
  void forwards(Count size, Pack* x) const {
    const int rows = size;
#pragma GCC unroll 5
    for (int i = 0; i < rows; ++i) {
      Pack rest = x[i];
      for (int j = 0; j < i; ++j) rest -= at(i, j) * x[j];
      x[i] = rest * at(i, i);
    }
  }

  Entry* entries_;
};

}  // namespace wavebound
