#pragma once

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

/// Both read the one table of schemes, in solver/simulation/scheme_table.cpp.
int schemeCount();
const SchemeTraits& traitsOf(Scheme scheme);

inline std::vector<const char*> schemeKeys() {
  std::vector<const char*> keys(schemeCount());
  for (int i = 0; i < schemeCount(); ++i) keys[i] = traitsOf(static_cast<Scheme>(i)).key;
  return keys;
}

/// Infinite if all steps are stable.
inline double stabilityLimitOf(const Method& method) {
  const auto limit = traitsOf(method.scheme).stabilityLimit;
  return limit != nullptr ? limit(method) : std::numeric_limits<double>::infinity();
}

}  // namespace wavebound
