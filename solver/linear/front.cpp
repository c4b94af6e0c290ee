#include "solver/linear/front.h"

#include <stdexcept>

#include "solver/linear/scalar_packs.h"

namespace wavebound {
namespace {

/// So many columns are eliminated together; they stay in the cache while they update the others.
constexpr int blockColumns = 64;
constexpr int columnsPerTask = 32;

/// Room for a tile that overhangs, and an odd number of cache lines, so that columns fall in different sets.
std::ptrdiff_t strideFor(int rows) { return simd::padded(rows + simd::lanes - 1) | simd::lanes; }

/// The kernels work on whole packs, and so also on a few entries above the diagonal and below the last row.
/// These never reach the lower triangle, since an entry is updated only from its own row.
template <class Scalar, class Pack>
struct Kernels {
  static constexpr int packRows = simd::scalarsIn<Scalar, Pack>;
  /// A tile of three packs by so many columns fills the registers.
  static constexpr int tileColumns = (simd::width<Pack> == 8 ? 8 : 4) / (simd::isComplex<Scalar> ? 2 : 1);

  Scalar* entries;
  std::ptrdiff_t stride;
  int rows;

  Scalar& at(int i, int j) const { return entries[i + j * stride]; }

  template <int packs, int columns>
  void updateTile(int row, int column, int count, int firstPivot, int pivots, const Scalar* factors) const {
    simd::Products<Scalar, Pack> sums[columns][packs];
    const Scalar* left = &at(row, firstPivot);
    for (int p = 0; p < pivots; ++p, left += stride, factors += columns) {
#pragma GCC unroll 8
      for (int j = 0; j < columns; ++j) {
#pragma GCC unroll 3
        for (int i = 0; i < packs; ++i) sums[j][i].add(simd::load<Pack>(left + i * packRows), factors[j]);
      }
    }
#pragma GCC unroll 8
    for (int j = 0; j < columns; ++j) {
      if (j >= count) break;
#pragma GCC unroll 3
      for (int i = 0; i < packs; ++i) {
        Scalar* target = &at(row + i * packRows, column + j);
        simd::store(target, simd::load<Pack>(target) - sums[j][i].value());
      }
    }
  }

  /// Aᵢⱼ −= Σₚ Lᵢₚ Dₚ Lⱼₚ for `count` ≤ `columns` columns j from `column` on, and begin ≤ p < end.
  template <int columns>
  void update(int column, int count, int begin, int end) const {
    if (begin == end) return;
    alignas(Scalar)
        std::byte storage[sizeof(Scalar) * blockColumns * columns];  // std::complex would be zeroed
    auto* factors = reinterpret_cast<Scalar*>(storage);
    for (int p = begin; p < end; ++p) {
      const Scalar pivot = at(p, p);
      for (int j = 0; j < columns; ++j) {
        factors[(p - begin) * columns + j] = simd::times(at(column + j, p), pivot);
      }
    }
    int row = column / packRows * packRows;
    for (; row + 2 * packRows < rows; row += 3 * packRows) {
      updateTile<3, columns>(row, column, count, begin, end - begin, factors);
    }
    for (; row < rows; row += packRows)
      updateTile<1, columns>(row, column, count, begin, end - begin, factors);
  }

  void divideByPivot(int j) const {
    const Scalar pivot = at(j, j);
    if (pivot == Scalar{}) throw std::runtime_error("A system matrix is singular.");
    const Scalar inverse = 1.0 / pivot;
    for (int row = j / packRows * packRows; row < rows; row += packRows) {
      simd::Products<Scalar, Pack> product;
      product.add(simd::load<Pack>(&at(row, j)), inverse);
      simd::store(&at(row, j), product.value());
    }
    at(j, j) = pivot;
  }

  void eliminateBlock(int begin, int end) const {
    for (int tile = begin; tile < end; tile += tileColumns) {
      const int count = std::min(tileColumns, end - tile);
      update<tileColumns>(tile, count, begin, tile);
      for (int j = tile; j < tile + count; ++j) {
        update<1>(j, 1, tile, j);
        divideByPivot(j);
      }
    }
  }

  void updateColumns(int from, int to, int begin, int end) const {
    for (int j = from; j < to; j += tileColumns)
      update<tileColumns>(j, std::min(tileColumns, to - j), begin, end);
  }
};

}  // namespace

template <class Scalar>
Front<Scalar>::Front(int mostRows)
    : memory_(allocateBlock(sizeof(Scalar) * strideFor(mostRows) * mostRows)) {}

template <class Scalar>
void Front<Scalar>::reset(int rows) {
  rows_ = rows;
  stride_ = strideFor(rows);
  constexpr int fewRows = 64;
  if (rows <= fewRows) return std::fill(column(0), column(rows), Scalar{});
  for (int j = 0; j < rows; ++j) {
    std::fill(column(j) + std::max(0, j / simd::lanes - 1) * simd::lanes, column(j + 1), Scalar{});
  }
}

template <class Scalar>
void Front<Scalar>::eliminate(int columns, Workers& workers) {
  for (int begin = 0; begin < columns; begin += blockColumns) {
    const int end = std::min(columns, begin + blockColumns);
    simd::dispatch([&]<class Pack>() {
      Kernels<Scalar, Pack>{column(0), stride_, rows_}.eliminateBlock(begin, end);
    });
    workers.forEach(rows_ - end, columnsPerTask, [&](int from, int to) {
      simd::dispatch([&]<class Pack>() {
        Kernels<Scalar, Pack>{column(0), stride_, rows_}.updateColumns(end + from, end + to, begin, end);
      });
    });
  }
}

template class Front<double>;
template class Front<std::complex<double>>;

}  // namespace wavebound
