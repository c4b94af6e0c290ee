#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "solver/formula/formula.h"
#include "solver/problem/problem.h"

namespace wavebound {

/// The data of u_tt − ∇·(a∇u) = f, u(0) = u₀, u_t(0) = u₁. Evaluate u0 and u1 at t = 0.
struct WaveData {
  Formula a;
  Formula f;
  Formula u0;
  Formula u1;
  std::optional<Formula> exact;
};

/// A formula that is empty or only spaces was not given.
bool isBlank(std::string_view formula);

/// Parses the formulas, and derives f, u₀ and u₁ where `exact` is given. Throws InputError.
WaveData compileData(const Problem& problem);

/// Parses one formula with the problem's parameters. An InputError has `key` as its place.
Formula compileFormula(const Problem& problem, const std::string& key, const std::string& text);

}  // namespace wavebound
