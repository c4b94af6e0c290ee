#pragma once

#include <limits>
#include <span>
#include <string_view>

#include "solver/problem/problem.h"

namespace wavebound {

/// A member of a family of schemes that has a name of its own.
struct NamedBeta {
  std::string_view name;
  double beta;
};

/// What files, checks and forms need to know of a scheme.
struct SchemeTraits {
  const char* key = "";      ///< as in `method.scheme`
  std::string_view name;     ///< for a menu
  std::string_view summary;  ///< one sentence
  int order = 0;             ///< the error falls like k to this power; 0 if the steps make no error
  bool changesMesh = true;   ///< whether it takes changing meshes, the brush and adaptivity
  bool takesMeanForcing = true;
  bool linearSource = false;         ///< whether it takes f to be linear within a step, and not constant
  std::span<const NamedBeta> betas;  ///< empty unless it reads `method.beta`
  /// Steps are stable while k²λ_max is below this. Null if all steps are.
  double (*stabilityLimit)(const Method&) = nullptr;
};

/// The same of an elliptic estimator.
struct EstimatorTraits {
  const char* key = "";  ///< as in `estimator.elliptic`
  std::string_view name;
  std::string_view summary;  ///< follows its name and a colon
  bool takesQuadrilaterals = false;
  int addedDegree = 0;  ///< of the functions that it solves for, over the run's
  bool byFlux = false;  ///< it integrates fields of degree p + 1, and covers damping and open walls
};

/// In the orders of the enumerations Scheme and EllipticKind.
std::span<const SchemeTraits> schemes();
std::span<const EstimatorTraits> estimators();

inline int schemeCount() { return static_cast<int>(schemes().size()); }
inline const SchemeTraits& traitsOf(Scheme scheme) { return schemes()[static_cast<std::size_t>(scheme)]; }
inline const EstimatorTraits& traitsOf(EllipticKind kind) {
  return estimators()[static_cast<std::size_t>(kind)];
}

/// Infinite if all steps are stable.
inline double stabilityLimitOf(const Method& method) {
  const auto limit = traitsOf(method.scheme).stabilityLimit;
  return limit != nullptr ? limit(method) : std::numeric_limits<double>::infinity();
}

}  // namespace wavebound
