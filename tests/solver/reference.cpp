#include "tests/solver/reference.h"

#include <algorithm>
#include <cmath>
#include <sstream>
#include <vector>

#include "solver/base/text.h"
#include "solver/io/input_file.h"
#include "solver/io/problem_file.h"
#include "solver/simulation/simulation.h"
#include "solver/simulation/terms.h"

namespace wavebound::testing {
namespace {

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  std::istringstream stream(text);
  for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
  return parts;
}

Quantity quantityNamed(const std::string& column) {
  const auto found =
      std::find_if(terms().begin(), terms().end(), [&](const Term& one) { return one.column == column; });
  if (found == terms().end()) throw std::runtime_error("There is no column " + column + ".");
  return found->quantity;
}

double numberIn(const std::string& cell) {
  double number = NAN;
  std::istringstream(cell) >> number;
  return number;
}

}  // namespace

std::string departureFromReference(const std::filesystem::path& problemFile) {
  const auto tableFile = std::filesystem::path(problemFile).replace_extension(".csv");
  const std::vector<std::string> lines = split(decodeText(readBytes(tableFile)), '\n');
  const std::vector<std::string> columns = split(lines.at(0), ',');
  Simulation simulation(openProblem(problemFile).problem, {.threads = 1});
  for (std::size_t line = 1; line < lines.size(); ++line) {
    const std::vector<std::string> cells = split(lines[line], ',');
    while (!simulation.finished() && simulation.row().step() < numberIn(cells.at(0))) simulation.advance();
    const HistoryRow& row = simulation.row();
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const Quantity quantity = quantityNamed(columns[i]);
      const double expected = numberIn(cells.at(i));
      const bool count =
          quantity == Quantity::step || quantity == Quantity::dofs || quantity == Quantity::cells;
      const double slack = count ? 0 : 5e-3 * std::abs(expected) + 1e-8 * row[Quantity::bound];
      // The tables have the true C_T, where ours is a bound on it; and nothing for what quadrature misses.
      const bool holdsConstant = simulation.info().elliptic == EllipticKind::flux && term(quantity).fromSpace;
      const bool total = quantity == Quantity::bound || quantity == Quantity::boundSharp;
      const double excess = row[quantity] - (total ? std::fmax(row[Quantity::unseen], 0) : 0) - expected;
      if (!(excess >= -slack && excess <= slack + (holdsConstant ? 0.03 * expected : 0)))
        return "step " + cells[0] + ", " + columns[i] + ": " + formatNumber(row[quantity], 9) + " for " +
               cells[i];
    }
  }
  return simulation.finished() ? "" : "The run goes on after the table's last row.";
}

}  // namespace wavebound::testing
