// wavebound modes
#include <cmath>

#include "app/command_inputs.h"
#include "app/commands.h"
#include "solver/base/limits.h"
#include "solver/base/text.h"
#include "solver/io/field_series.h"
#include "solver/io/listener_tables.h"
#include "solver/io/output_file.h"
#include "solver/io/result_folder.h"

namespace wavebound::cli {
namespace {

/// To seven digits, rounded outwards so that it is still true.
std::string boundText(double value, bool upper) {
  if (std::isnan(value)) return "?";
  const double unit = value > 0 ? std::pow(10, std::floor(std::log10(value)) - 6) : 1;
  return formatNumber((upper ? std::ceil(value / unit) : std::floor(value / unit)) * unit, 7);
}

std::string verdict(const Modes& modes) {
  std::string text;
  int rank = 0;
  for (const Mode& mode : modes.modes) {
    text += "mode " + std::to_string(++rank) + ": omega " + formatNumber(std::sqrt(mode.lambda), 7) +
            ", lambda between " + boundText(mode.low, false) + " and " + boundText(mode.high, true) + "\n";
  }
  text += modes.reasons.empty() ? "The bounds are guaranteed.\n" : "Some bounds are missing:\n";
  for (const std::string& reason : modes.reasons) text += "  " + reason + "\n";
  for (const std::string& note : modes.notes) text += note + "\n";
  return text;
}

}  // namespace

int listModes(const Arguments& arguments) {
  const int count = arguments.integer("count", 1, limits::modes).value_or(1);
  const Problem problem = openWithNotes(arguments).problem;
  const os::Interruption interruption;
  Progress progress;
  const SimulationOptions options = solverOptions(arguments, interruption, progress);
  const ResultFolder folder(outOf(arguments));
  const Modes modes = namingFile(fileOf(arguments), [&] { return findModes(problem, count, options); });
  writeAtomically(folder / "modes.vtu", modesToVtu(modes));
  writeAtomically(folder / "modes.csv", modeTable(modes));
  print(verdict(modes));
  return done;
}

}  // namespace wavebound::cli
