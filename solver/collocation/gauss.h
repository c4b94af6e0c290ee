#pragma once

#include <complex>

#include "solver/collocation/stages.h"
#include "solver/fem/rules.h"

namespace wavebound {

/// Gauss collocation with `stageCount` stages, on a step of length 1.
struct GaussMethod {
  using Row = std::array<double, stageCount>;
  using ComplexRow = std::array<std::complex<double>, stageCount>;

  Row points, weights;
  /// Butcher's matrix: ∫ from 0 to points[i] of the polynomial through the stages is Σⱼ
  /// integrals[j][i]·stageⱼ.
  std::array<Row, stageCount> integrals;
  /// That polynomial has the Legendre coefficients Σⱼ modes[j][m]·stageⱼ.
  std::array<Row, stageCount> modes;

  /// Butcher's matrix has conjugate pairs of eigenvalues. One of each pair, with its eigenvectors:
  struct Eigenpair {
    std::complex<double> value;
    ComplexRow left, right;
  };
  static constexpr int pairs = stageCount / 2;
  std::array<Eigenpair, pairs> eigenpairs;
  /// The inverse of Butcher's matrix, laid out like `integrals`.
  std::array<Row, stageCount> slopes;
};

const GaussMethod& gaussMethod();

/// Σⱼ rows[j]·stagesⱼ
inline void mix(const std::array<GaussMethod::Row, stageCount>& rows, const Stages& stages, Stages& result) {
  result = Stages{};
  for (int j = 0; j < stageCount; ++j) result += simd::load<Stages>(rows[j].data()) * stages[j];
}

/// Σ weightᵢ·stageᵢ: the mean over the step.
inline double meanOf(const GaussMethod& gauss, const Stages& stages) {
  return simd::sum(simd::load<Stages>(gauss.weights.data()) * stages);
}

}  // namespace wavebound
