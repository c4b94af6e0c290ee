#include "solver/problem/wave_data.h"

#include "solver/base/errors.h"
#include "solver/formula/advice.h"
#include "solver/formula/graph.h"
#include "solver/problem/keys.h"

namespace wavebound {
namespace {

std::vector<Material> compileMaterials(const Problem& problem) {
  const auto overridden = [&](Material material, const std::string& key, const std::string& a,
                              const std::string& damping) {
    if (!isBlank(a)) {
      material.keyOfA = key + ".a";
      material.a = compileFormula(problem, material.keyOfA, a);
    }
    if (!isBlank(damping)) {
      material.keyOfDamping = key + ".damping";
      material.damping = compileFormula(problem, material.keyOfDamping, damping);
    }
    return material;
  };
  std::vector<Material> materials{overridden({Formula(1), Formula(0), "data.a", "data.damping"}, "data",
                                             problem.data.a, problem.data.damping)};
  for (std::size_t index = 0; index < problem.media.size(); ++index) {
    const Medium& medium = problem.media[index];
    materials.push_back(overridden(materials.front(), keyOfMedium(index), medium.a, medium.damping));
  }
  return materials;
}

std::vector<WallCondition> compileWalls(const Problem& problem, const Formula& u, const Formula& a) {
  std::vector<WallCondition> values;
  for (const Wall& wall : problem.walls) {
    const std::string key = keyOfWall(values.size()) + ".value";
    WallCondition& value = values.emplace_back();
    if (wall.value == exactValue) {
      value = conditionOf(wall.kind, u, a);
    } else if (isDriven(wall)) {
      value.rest = compileFormula(problem, key, wall.value);
    }
  }
  return values;
}

}  // namespace

WallCondition conditionOf(WallKind kind, const Formula& u, const Formula& a) {
  if (kind == WallKind::fixed) return {Formula(), Formula(), u};
  return {a * u.derivative(Variable::x), a * u.derivative(Variable::y),
          kind == WallKind::open ? squareRoot(a) * u.derivative(Variable::t) : Formula()};
}

Formula squareRoot(const Formula& formula) {
  symbolic::Graph graph;
  return graph.extract(graph.power(graph.insert(formula), 0.5));
}

bool isDriven(const Wall& wall) { return wall.value.find_first_not_of(" \t\r\n0.") != std::string::npos; }

std::string keyOfWall(std::size_t index) { return "walls[" + std::to_string(index) + "]"; }
std::string keyOfMedium(std::size_t index) { return "media[" + std::to_string(index) + "]"; }

void requireOneMaterialIfExact(const Problem& problem) {
  if (isBlank(problem.data.exact)) return;
  for (std::size_t index = 0; index < problem.media.size(); ++index) {
    if (isBlank(problem.media[index].a) && isBlank(problem.media[index].damping)) continue;
    throw InputError("data.exact", "The source cannot be derived from an exact solution, since " +
                                       keyOfMedium(index) +
                                       " has coefficients of its own. Give f, u0 and u1 instead, and ask for "
                                       "the enclosure to see the true error.");
  }
}

bool isBlank(std::string_view formula) { return formula.find_first_not_of(" \t\r\n") == std::string::npos; }

Formula compileFormula(const Problem& problem, const std::string& key, const std::string& text) {
  ParameterValues values;
  for (const Parameter& parameter : problem.parameters) values[parameter.name] = parameter.value;
  try {
    return parseFormula(text, values, variablesOf(key));
  } catch (const InputError& error) {
    throw InputError(key, error.cause());
  }
}

WaveData compileData(const Problem& problem) {
  const auto compile = [&](const char* key, const std::string& text, double otherwise) {
    return isBlank(text) ? Formula(otherwise) : compileFormula(problem, key, text);
  };
  const DataFormulas& data = problem.data;
  const std::vector<Material> materials = compileMaterials(problem);
  const Formula& a = materials.front().a;
  if (isBlank(data.exact)) {
    return {a,
            compile("data.f", data.f, 0),
            compile("data.u0", data.u0, 0),
            compile("data.u1", data.u1, 0),
            {},
            materials,
            compileWalls(problem, Formula(), a)};
  }
  requireOneMaterialIfExact(problem);
  const Formula u = compileFormula(problem, "data.exact", data.exact);
  const Formula velocity = u.derivative(Variable::t);
  const auto fluxDerivative = [&](Variable along) { return (a * u.derivative(along)).derivative(along); };
  // f = u_tt + c u_t − ∇·(a∇u)
  const Formula f = velocity.derivative(Variable::t) + materials.front().damping * velocity -
                    fluxDerivative(Variable::x) - fluxDerivative(Variable::y);
  return {a, f, u, velocity, u, materials, compileWalls(problem, u, a)};
}

}  // namespace wavebound
