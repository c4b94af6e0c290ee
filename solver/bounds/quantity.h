#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>

namespace wavebound {

/// The columns of history.csv, in order.
enum class Quantity {
  step,
  t,
  k,
  dofs,
  cells,
  norm,
  energy,
  eta1_1,
  eta1_2,
  eta1,
  eta2,
  eta3,
  eta4,
  residual,
  residualDt,
  delta1,
  delta2,
  initial,
  bound,
  sigma,
  theta,
  boundSharp,
  error,
  errorMax,
  distance,
  radius,
  errorLow,
  errorHigh,
  errorTime,
  errorSpace,
  normMax,
  energyLost,
  eta5,
  unseen,
  oscillation,
  energyIn
};

constexpr std::size_t quantityCount = static_cast<std::size_t>(Quantity::energyIn) + 1;

template <class Value>
struct PerQuantity {
  std::array<Value, quantityCount> values{};

  Value& operator[](Quantity quantity) { return values[static_cast<std::size_t>(quantity)]; }
  const Value& operator[](Quantity quantity) const { return values[static_cast<std::size_t>(quantity)]; }
};

/// Row n states the bounds on [0, tⁿ]. An unknown value is NaN.
struct HistoryRow : PerQuantity<double> {
  bool meshChanged = false;        ///< Tⁿ differs from Tⁿ⁻¹
  bool boundIsSharp = false;       ///< `bound` is `bound_sharp`, since the paper's formula gives less
  double oscillationInDelta1 = 0;  ///< the rest of `oscillation` is in 2δ₂

  /// Equal in two rows if they are the same step of the same computation, whatever else was measured.
  std::uint64_t identity = 0;

  HistoryRow() { values.fill(std::numeric_limits<double>::quiet_NaN()); }
  int step() const { return static_cast<int>((*this)[Quantity::step]); }
  double time() const { return (*this)[Quantity::t]; }

  /// `error_max` where the solution is known, and else the middle of the enclosure.
  double trueError() const {
    const double known = (*this)[Quantity::errorMax];
    return std::isnan(known) ? ((*this)[Quantity::errorLow] + (*this)[Quantity::errorHigh]) / 2 : known;
  }
};

}  // namespace wavebound
