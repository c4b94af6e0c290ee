#include "ui/document/drive.h"

#include <algorithm>

#include "solver/base/errors.h"
#include "solver/formula/graph.h"
#include "solver/problem/keys.h"
#include "solver/problem/wave_data.h"
#include "ui/base/number_text.h"

namespace wavebound {
namespace {

/// |d/dt| of each argument of a sine or a cosine in the drives, where that is a constant. Sorted.
std::vector<double> ratesOf(const Problem& problem, std::size_t parameter, double value) {
  Problem changed{.parameters = problem.parameters};
  changed.parameters[parameter].value = value;
  std::vector<std::string> drives{problem.data.f};
  for (const Wall& wall : problem.walls) drives.push_back(wall.value);

  std::vector<double> rates;
  for (const std::string& text : drives) {
    if (isBlank(text) || text == exactValue) continue;
    const Formula formula = compileFormula(changed, "data.f", text);
    const std::vector<symbolic::Node>& nodes = formula.expression().nodes;
    for (const symbolic::Node& node : nodes) {
      if ((node.op != symbolic::Op::sin && node.op != symbolic::Op::cos) || !node.dependsOnTime()) continue;
      const Formula argument(symbolic::Expression{{nodes.begin(), nodes.begin() + node.operands[0] + 1}});
      const std::optional<double> rate = argument.derivative(Variable::t).constant();
      if (rate && std::isfinite(*rate)) rates.push_back(std::abs(*rate));
    }
  }
  std::ranges::sort(rates);
  return rates;
}

/// The fastest of the rates that move with the parameter; 0 if none does.
double rateAt(const Problem& problem, std::size_t parameter, double value) {
  std::vector<double> moving;
  std::ranges::set_difference(ratesOf(problem, parameter, value), ratesOf(problem, parameter, value * 1.0137),
                              std::back_inserter(moving));
  return moving.empty() ? 0 : moving.back();
}

double nonZero(double value) { return value == 0 ? 1 : value; }

}  // namespace

std::optional<std::size_t> frequencyParameter(const Problem& problem) {
  constexpr std::size_t mostTried = 60;  // as many as have sliders
  try {
    for (std::size_t index = 0; index < std::min(problem.parameters.size(), mostTried); ++index) {
      const Parameter& parameter = problem.parameters[index];
      if (mayUse(problem, parameter) && rateAt(problem, index, nonZero(parameter.value)) > 0) return index;
    }
  } catch (const InputError&) {
    return std::nullopt;  // the form shows the fault
  }
  return std::nullopt;
}

double drivenFrequency(const Problem& problem, std::size_t parameter) {
  return rateAt(problem, parameter, problem.parameters[parameter].value);
}

void driveAt(Problem& problem, double angularFrequency) {
  const std::optional<std::size_t> index = frequencyParameter(problem);
  if (!index) throw InputError("", "No source or wall has a slider for its frequency.");
  Parameter& parameter = problem.parameters[*index];

  // Newton's method on the logarithms, which takes one step for a frequency, a period or a wavelength.
  double value = nonZero(parameter.value);
  for (int step = 0; step < 20 && std::isnormal(value); ++step) {
    const double rate = rateAt(problem, *index, value);
    if (std::abs(rate / angularFrequency - 1) < 1e-9) {
      parameter.value = rounded(value, 5);
      if (parameter.min) parameter.min = std::min(*parameter.min, parameter.value);
      if (parameter.max) parameter.max = std::max(*parameter.max, parameter.value);
      return;
    }
    const double exponent = std::log(rateAt(problem, *index, value * 1.001) / rate) / std::log(1.001);
    value *= std::pow(angularFrequency / rate, 1 / exponent);
  }
  throw InputError("", "No value of " + parameter.name + " was found that gives this frequency.");
}

void driveWallsByExact(Problem& problem) {
  const auto coversAll = [](const Wall& wall) {
    return wall == Wall{.kind = wall.kind, .value = wall.value};
  };
  if (std::ranges::none_of(problem.walls, coversAll)) problem.walls.insert(problem.walls.begin(), Wall());
  for (Wall& wall : problem.walls) wall.value = exactValue;
}

void dropExact(Problem& problem) {
  problem.data.exact.clear();
  for (Wall& wall : problem.walls) {
    if (wall.value == exactValue) wall.value.clear();
  }
}

}  // namespace wavebound
