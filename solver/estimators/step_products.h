#pragma once

#include "solver/estimators/time_reconstruction.h"
#include "solver/scheme/time_scheme.h"

/// What a step does to γ and R. It is linear, so T may be a value at a point, a nodal value or a coefficient.
namespace wavebound {

/// The Gram matrix of G's three fields, the mean of ‖R‖² over the step, and ‖k∂²U‖².
template <class T>
using StepProducts = std::array<T, 8>;
constexpr std::size_t residualProduct = 6;
constexpr std::size_t accelerationProduct = 7;

/// Integrals over the step of the weights in time_reconstruction.h.
struct StepIntegrals {
  Gram<2> velocity{};
  Gram<3> evolution{};
  /// R in the first Legendre polynomials. The squares of its modes add up with no cancellation left.
  std::array<std::array<double, 4>, 3> residualModes{};
  double highModes = 0;  ///< the cubic and the quartic one, which only the last field has
};

const StepIntegrals& stepIntegrals();

/// The parts of the fields that come from the source.
template <class T>
struct SourceParts {
  T meanRate, meanBend;  ///< k²∂f̄ and k³∂²f̄
  T rate, bend;          ///< k²∂f and k³∂²f
  T oscillation;         ///< k(f̄ − f)

  template <class Function>
  auto map(const Function& function) const {
    return SourceParts<decltype(function(rate))>{function(meanRate), function(meanBend), function(rate),
                                                 function(bend), function(oscillation)};
  }
};

SourceParts<Blend> sourcePartsOf(double k, const StepDifferences& differences);

/// As in StepDifferences.
template <class T>
struct DiscreteParts {
  T acceleration, z, dz, dzBefore;
};

template <class T>
struct StepFields {
  std::array<T, 3> evolution;
  std::array<T, 4> residualModes;
  T acceleration;
};

/// Moves γ and R to the end of the step.
template <class T>
StepFields<T> advanceFields(const StepIntegrals& integrals, double k, const DiscreteParts<T>& discrete,
                            const SourceParts<T>& source, T& gamma, T& residual) {
  const T zRate = (k * k) * discrete.dz;
  const T zBend = zRate - (k * k) * discrete.dzBefore;
  const T gRate = source.meanRate - zRate;
  const T gBend = source.meanBend - zBend;
  // γ moves so that G is continuous.
  constexpr std::array<double, 3> atStart = evolutionWeights(0);
  gamma += atStart[0] * gRate + atStart[1] * gBend;

  const std::array<T, 4> r{k * discrete.acceleration, -k * discrete.z - source.oscillation,
                           source.rate - zRate, source.bend - zBend};
  const auto combine = [&](const std::array<double, 4>& w) {
    return w[0] * r[0] + w[1] * r[1] + w[2] * r[2] + w[3] * r[3];
  };
  const T mean = residual + combine(integrals.residualModes[0]);
  constexpr std::array<double, 4> atEnd = residualWeights(1);
  residual += combine(atEnd);
  return {{gRate, gBend, gamma},
          {mean, combine(integrals.residualModes[1]), combine(integrals.residualModes[2]),
           integrals.highModes * r[3]},
          r[0]};
}

/// Adds weight·a·b.
template <class Weight, class T>
void addProducts(const Weight& weight, const StepFields<T>& a, const StepFields<T>& b,
                 StepProducts<T>& sums) {
  for (int i = 0, at = 0; i < 3; ++i) {
    for (int j = i; j < 3; ++j) sums[at++] += weight * a.evolution[i] * b.evolution[j];
  }
  T residual = a.residualModes[0] * b.residualModes[0];
  for (int m = 1; m < 4; ++m) residual += a.residualModes[m] * b.residualModes[m];
  sums[residualProduct] += weight * residual;
  sums[accelerationProduct] += weight * a.acceleration * b.acceleration;
}

}  // namespace wavebound
