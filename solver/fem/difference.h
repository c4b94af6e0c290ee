#pragma once

#include <initializer_list>
#include <vector>

#include "solver/fem/space.h"

namespace wavebound {

/// Values at some consecutive quadrature points of a pack of cells; few enough to stay in registers.
constexpr int batchPoints = 6;
template <class Pack>
using Batch = std::array<Pack, batchPoints>;

/// visit(first point, count)
template <class Visit>
void forEachBatch(int points, const Visit& visit) {
  for (int first = 0; first < points; first += batchPoints)
    visit(first, std::min(batchPoints, points - first));
}

/// The cells outside which some samples are zero, widened to whole packs.
class Support {
 public:
  explicit Support(int cells) : packs_(simd::padded(cells) / simd::lanes) {}

  void include(int cell) { packs_[cell / simd::lanes] = 1; }
  bool contains(int cell) const { return packs_[cell / simd::lanes] != 0; }

 private:
  std::vector<char> packs_;
};

/// Data at the quadrature points, as Σ weight·samples. It refers to the samples, so differences in time cost
/// no pass over the points.
class DataSum {
 public:
  static constexpr int capacity = 9;

  /// No support stands for all cells.
  void add(double weight, const Samples& samples, const Support* support = nullptr);

  int size() const { return size_; }

  /// Whether the sum is known to be zero on a pack of cells.
  bool vanishesOn(int cell) const {
    for (int term = 0; term < size_; ++term) {
      if (supports_[term] == nullptr || supports_[term]->contains(cell)) return false;
    }
    return true;
  }

  double weightOf(const Samples& samples) const;

  /// At a Samples::index.
  template <class Pack>
  Pack at(std::size_t index) const {
    if (size_ == 0) return Pack{};
    const auto part = [&](int term) {
      return weights_[term] * simd::stream<Pack>(samples_[term]->data() + index);
    };
    Pack total = part(0);
    for (int term = 1; term < size_; ++term) total += part(term);
    return total;
  }
  template <class Pack>
  Pack at(int cell, int q) const {
    return size_ == 0 ? Pack{} : at<Pack>(samples_[0]->index(cell, q));
  }

  /// Adds the values at `count` points from a Samples::index on.
  template <class Pack>
  void addTo(Batch<Pack>& values, std::size_t index, int count) const {
    for (int term = 0; term < size_; ++term) {
      const double* from = samples_[term]->data() + index;
      for (int q = 0; q < count; ++q)
        values[q] += weights_[term] * simd::stream<Pack>(from + q * simd::lanes);
    }
  }

  friend DataSum operator+(DataSum a, const DataSum& b);
  friend DataSum operator*(double factor, DataSum sum);
  friend DataSum operator-(const DataSum& a, const DataSum& b) { return a + -1.0 * b; }

 private:
  int size_ = 0;
  std::array<const Samples*, capacity> samples_{};
  std::array<const Support*, capacity> supports_{};
  std::array<double, capacity> weights_{};
};

DataSum dataOf(const Samples& samples);

/// The function data − discrete, where either part may be absent. Residuals and errors have this form.
struct Difference {
  const Space& space;
  const Vector* discrete = nullptr;
  DataSum data;
};

/// A squared norm, and each cell's share of it where that was asked for.
struct Squares {
  double total = 0;
  std::vector<double> cells;

  double root() const { return std::sqrt(total); }
};

/// Whether a computation also keeps each cell's share.
enum class PerCell { skip, keep };

/// Room for the shares of a padded range of cells, or none.
std::vector<double> roomForShares(PerCell shares, int cells);

Squares squaredNorm(const Difference& field, PerCell shares = PerCell::skip);
Squares squaredNorm(const Quadrature& quadrature, const DataSum& data, PerCell shares = PerCell::skip);

/// ⟨a, b⟩ for each pair of the functions, row by row.
std::vector<double> innerProducts(const Quadrature& quadrature, const std::vector<Samples>& functions);

/// factor² times the squares.
Squares scaled(double factor, Squares squares);

/// The square of a sum of norms. Each norm spreads its part over the cells in its own proportions.
Squares sumOfNorms(std::initializer_list<const Squares*> norms);

/// The values at the quadrature points.
Samples sample(const Difference& field);

/// ⟨field, φᵢ⟩ for each basis function of `test`, which shares the field's quadrature.
void load(const Difference& field, const Space& test, Vector& result);
Vector load(const Difference& field, const Space& test);

}  // namespace wavebound
