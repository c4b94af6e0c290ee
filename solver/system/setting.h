#pragma once

#include <memory>

#include "solver/fem/coefficient.h"
#include "solver/fem/sampled_function.h"
#include "solver/guarantee/coefficients.h"
#include "solver/problem/schemes.h"
#include "solver/problem/wave_data.h"
#include "solver/system/effort.h"
#include "solver/system/wall_values.h"

namespace wavebound {

/// What every mesh and every step of a run has in common.
struct Setting {
  Workers& workers;
  WaveData data;
  DataFunction source;
  Method method;
  SchemeTraits scheme;
  EstimatorTraits estimator;
  int degree;
  int ruleDegree;
  int errorRuleDegree;  ///< for ‖U − u‖; finer where that is to be compared with a narrow band
  std::shared_ptr<const Mesh> base;
  Layout layout;  ///< of the base mesh
  MediumFormulas a, damping;
  std::shared_ptr<const std::vector<WallFunction>> walls;  ///< for each entry
  ProvedCoefficient provedA;
  mutable Effort effort;

  /// Compiles the formulas and meshes the domain. Throws InputError or Cancelled.
  Setting(const Problem& problem, Workers& threads);

  bool allWallsFixed() const;
  bool damped() const;

  /// The key of the problem file to blame for a datum, which `exact` may have given.
  std::string keyOf(const std::string& datum) const { return "data." + (data.exact ? "exact" : datum); }
};

/// Step n covers (t − k, t]. Step 0 has no length.
struct TimeSpan {
  int n = 0;
  double t = 0;
  double k = 0;
  bool operator==(const TimeSpan&) const = default;
};

}  // namespace wavebound
