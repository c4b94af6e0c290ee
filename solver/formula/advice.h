#pragma once

#include <string>
#include <vector>

#include "solver/formula/formula.h"

namespace wavebound {

/// As Formula::parse, for a formula that may use only some `variables`, such as "xy". Its advice then offers
/// no others.
Formula parseFormula(std::string_view text, const ParameterValues& parameters, std::string_view variables);

namespace symbolic {

struct Vocabulary {
  std::vector<std::string> functions;
  std::vector<std::string> builtInValues;
  const ParameterValues& parameters;
};

/// What to write instead of an unknown name, as a sentence. `isCalled` if a bracket follows it.
std::string adviceOnName(const std::string& name, bool isCalled, const Vocabulary& known);

}  // namespace symbolic
}  // namespace wavebound
