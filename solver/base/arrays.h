#pragma once

#include <cstddef>
#include <vector>

#include "solver/base/memory.h"
#include "solver/base/simd.h"

namespace wavebound {

template <class T>
struct CacheLineAllocator {
  using value_type = T;

  CacheLineAllocator() = default;
  template <class Other>
  explicit CacheLineAllocator(const CacheLineAllocator<Other>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(allocateBlock(count * sizeof(T)).release()); }
  void deallocate(T* memory, std::size_t /*count*/) { FreeBlock()(memory); }
  bool operator==(const CacheLineAllocator&) const = default;
};

/// Values of unknowns. At least one zero follows them, and stands for every node on the boundary.
using Vector = std::vector<double, CacheLineAllocator<double>>;

constexpr int vectorLength(int unknowns) { return simd::padded(unknowns + 1); }

/// a·x + b·y
inline Vector combination(double a, const Vector& x, double b, const Vector& y) {
  Vector result(x.size());
  for (std::size_t i = 0; i < x.size(); ++i) result[i] = a * x[i] + b * y[i];
  return result;
}

/// Some rows of numbers for each cell. Eight cells lie side by side in each row, so one load fills a pack.
template <class T>
class CellArray {
 public:
  CellArray() = default;
  CellArray(int cells, int rows, T fill = {})
      : rows_(rows), values_(static_cast<std::size_t>(simd::padded(cells)) * rows, fill) {}

  int rows() const { return rows_; }
  bool empty() const { return values_.empty(); }

  /// Where an entry lies in any array with so many rows.
  static std::size_t index(int cell, int row, int rows) {
    const auto at = static_cast<std::size_t>(cell);
    return (at / simd::lanes * rows + row) * simd::lanes + at % simd::lanes;
  }
  std::size_t index(int cell, int row = 0) const { return index(cell, row, rows_); }
  T& operator()(int cell, int row = 0) { return values_[index(cell, row)]; }
  const T& operator()(int cell, int row = 0) const { return values_[index(cell, row)]; }
  T* data() { return values_.data(); }
  const T* data() const { return values_.data(); }
  std::size_t size() const { return values_.size(); }

  template <class Pack>
  Pack load(int cell, int row = 0) const {
    return simd::stream<Pack>(&(*this)(cell, row));
  }
  template <class Pack>
  void store(int cell, int row, const Pack& pack) {
    simd::store(&(*this)(cell, row), pack);
  }

 private:
  int rows_ = 0;
  std::vector<T, CacheLineAllocator<T>> values_;
};

}  // namespace wavebound
