#include "solver/problem/wave_data.h"

#include "solver/base/errors.h"

namespace wavebound {

bool isBlank(std::string_view formula) { return formula.find_first_not_of(" \t\r\n") == std::string::npos; }

Formula compileFormula(const Problem& problem, const std::string& key, const std::string& text) {
  ParameterValues values;
  for (const Parameter& parameter : problem.parameters) values[parameter.name] = parameter.value;
  try {
    return Formula::parse(text, values);
  } catch (const InputError& error) {
    throw InputError(key, error.cause());
  }
}

WaveData compileData(const Problem& problem) {
  const auto compile = [&](const char* key, const std::string& text, double otherwise) {
    return isBlank(text) ? Formula(otherwise) : compileFormula(problem, key, text);
  };
  const DataFormulas& data = problem.data;
  const Formula a = compile("data.a", data.a, 1);
  if (isBlank(data.exact)) {
    return {a, compile("data.f", data.f, 0), compile("data.u0", data.u0, 0), compile("data.u1", data.u1, 0)};
  }
  const Formula u = compileFormula(problem, "data.exact", data.exact);
  const Formula velocity = u.derivative(Variable::t);
  const auto fluxDerivative = [&](Variable along) { return (a * u.derivative(along)).derivative(along); };
  // f = u_tt − ∇·(a∇u)
  const Formula f =
      velocity.derivative(Variable::t) - fluxDerivative(Variable::x) - fluxDerivative(Variable::y);
  return {a, f, u, velocity, u};
}

}  // namespace wavebound
