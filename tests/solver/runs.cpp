#include "tests/solver/runs.h"

#include "solver/io/problem_file.h"

namespace wavebound::testing {

Problem onUnitSquare(const Settings& settings) {
  constexpr std::string_view square = R"({"domain": {"shapes": [{"rectangle": [0, 0, 1, 1]}]},
                                          "mesh": {"grid": [8, 8]}, "time": {"end": 1, "steps": 20}})";
  return parseProblem(square, {}, settings).problem;
}

Outcome solve(const Problem& problem, const SimulationOptions& options) {
  Simulation simulation(problem, options);
  Outcome outcome{{simulation.row()}};
  while (!simulation.finished()) {
    simulation.advance();
    if (simulation.row().step() == 0) outcome.rows.clear();
    outcome.rows.push_back(simulation.row());
  }
  outcome.info = simulation.info();
  return outcome;
}

QString refusalOf(const Problem& problem) {
  try {
    solve(problem);
    return {};
  } catch (const InputError& error) {
    return error.what();
  }
}

}  // namespace wavebound::testing
