#include "solver/io/listener_tables.h"

#include <cmath>

#include "solver/io/result_tables.h"

namespace wavebound {
namespace {

std::string lineOf(std::string first, std::span<const double> values) {
  for (const double value : values) first.append(",").append(csvCell(value));
  return first + '\n';
}

}  // namespace

std::string probeHeader(const Problem& problem) {
  std::string line = "t";
  for (std::size_t index = 0; index < problem.probes.size(); ++index)
    line.append(",").append(csvText(nameOfProbe(problem, index)));
  return line + '\n';
}

std::string probeLine(double t, std::span<const double> values) { return lineOf(csvCell(t), values); }

std::string cutTable(const Problem& problem, const Frame& frame) {
  std::string table = "cut,s,x,y,u,rms\n";
  for (std::size_t index = 0; index < frame.cuts.size(); ++index) {
    const auto& [values, rootMeanSquare] = frame.cuts[index];
    const CutLine& cut = problem.cuts[index];
    for (std::size_t i = 0; i < values.size(); ++i) {
      const Point way = static_cast<double>(i) / static_cast<double>(values.size() - 1) * (cut.to - cut.from);
      table += lineOf(
          csvText(nameOfCut(problem, index)),
          std::array{length(way), cut.from.x + way.x, cut.from.y + way.y, values[i], rootMeanSquare[i]});
    }
  }
  return table;
}

std::string modeTable(const Modes& modes) {
  std::string table = "mode,lambda,lambda_low,omega,lambda_high\n";
  int rank = 0;
  for (const Mode& mode : modes.modes)
    table +=
        lineOf(std::to_string(++rank), std::array{mode.lambda, mode.low, std::sqrt(mode.lambda), mode.high});
  return table;
}

}  // namespace wavebound
