#pragma once

#include <memory>
#include <vector>

#include "solver/base/arrays.h"
#include "solver/base/workers.h"

namespace wavebound {

class Elimination;

/// Rows of a vector in one chunk of a parallel loop.
constexpr int rowChunk = 2048;

/// Where a square matrix has entries. Eight rows form a slice, which is stored column by column, so that a
/// product takes eight rows at a time. Shorter rows are padded with zeros.
class SparsePattern {
 public:
  /// Couples the unknowns of each cell. An index of `size` marks a node that is not an unknown.
  SparsePattern(int size, const CellArray<int>& cellUnknowns, int cells);

  int size() const { return size_; }
  std::size_t slotCount() const { return columns_.size(); }

  /// The slot of an entry that the pattern has.
  std::size_t slot(int row, int column) const {
    std::size_t at = firstSlot(row);
    while (columns_[at] != column) at += simd::lanes;
    return at;
  }

  /// visit(column, slot) for each entry of a row, from left to right.
  template <class Visit>
  void forEachEntry(int row, const Visit& visit) const {
    const std::size_t end = firstSlot(row + simd::lanes);
    for (std::size_t at = firstSlot(row); at < end && columns_[at] < size_; at += simd::lanes) {
      visit(columns_[at], at);
    }
  }

  /// A matrix on this pattern, by its values, and the vector that it multiplies.
  struct Operands {
    const double* values;
    const double* x;
  };

  /// The pack of rows from `row` on of each of these products. They share one reading of the pattern.
  template <class Pack, std::size_t N>
  std::array<Pack, N> products(int row, const std::array<Operands, N>& operands) const {
    std::array<Pack, N> totals{};
    const auto slice = static_cast<unsigned>(row) / simd::lanes;
    const auto lane = static_cast<unsigned>(row) % simd::lanes;
    const std::size_t end = sliceStarts_[slice + 1];
    for (std::size_t group = sliceStarts_[slice]; group < end; ++group) {
      const std::size_t at = group * simd::lanes + lane;
      const auto add = [&](const auto& read) {
#pragma GCC unroll 4
        for (std::size_t i = 0; i < N; ++i)
          totals[i] += simd::stream<Pack>(operands[i].values + at) * read(operands[i].x);
      };
      if (const int run = runStarts_[group]; run >= 0) {
        add([&](const double* x) { return simd::load<Pack>(x + run + lane); });
      } else {
        simd::readAhead(&columns_[at]);
        add([&](const double* x) { return simd::gather<Pack>(x, &columns_[at]); });
      }
    }
    return totals;
  }

  /// Where Cholesky finds the analysis that it made for another matrix on this pattern.
  mutable std::weak_ptr<const Elimination> elimination;

 private:
  std::size_t firstSlot(int row) const {
    return static_cast<std::size_t>(sliceStarts_[row / simd::lanes]) * simd::lanes + row % simd::lanes;
  }

  int size_;
  std::vector<int> sliceStarts_;  ///< in groups of eight slots
  std::vector<int> columns_;
  std::vector<int> runStarts_;  ///< a group's first column if its eight are consecutive, as on a grid; or −1
};

/// A symmetric matrix, with both triangles stored.
struct SparseMatrix {
  std::shared_ptr<const SparsePattern> pattern;
  Vector values;

  int size() const { return pattern->size(); }
  SparsePattern::Operands times(const Vector& x) const { return {values.data(), x.data()}; }

  template <class Pack>
  Pack product(int row, const Vector& x) const {
    return pattern->products<Pack, 1>(row, {times(x)})[0];
  }

  /// The same for the first `count` of some vectors.
  template <class Pack, std::size_t N>
  std::array<Pack, N> products(int row, const std::array<const Vector*, N>& x, int count) const {
    std::array<Pack, N> result;
    int done = 0;
    if constexpr (N >= 3) {
      if (count >= 3) {
        const auto three = pattern->products<Pack, 3>(row, {times(*x[0]), times(*x[1]), times(*x[2])});
        for (; done < 3; ++done) result[done] = three[done];
      }
    }
    for (; done < count; ++done) result[done] = product<Pack>(row, *x[done]);
    return result;
  }
};

/// a + factor·b, for matrices on one pattern.
SparseMatrix sum(const SparseMatrix& a, double factor, const SparseMatrix& b);

Vector diagonal(const SparseMatrix& a);

/// result = b − A·x
void subtractProduct(const Vector& b, const SparseMatrix& a, const Vector& x, Vector& result,
                     Workers& workers);

/// Parts the last `held` unknowns from all others, and gives them a diagonal of 1.
template <class Values>
void isolateHeld(const SparsePattern& pattern, int held, Values& values) {
  for (int row = pattern.size() - held; row < pattern.size(); ++row) {
    pattern.forEachEntry(row, [&](int column, std::size_t slot) {
      values[slot] = values[pattern.slot(column, row)] = column == row ? 1 : 0;
    });
  }
}

}  // namespace wavebound
