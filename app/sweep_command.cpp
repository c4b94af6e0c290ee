// wavebound sweep
#include <chrono>

#include "app/command_inputs.h"
#include "app/commands.h"
#include "solver/base/text.h"
#include "solver/formula/spelling.h"
#include "solver/io/output_file.h"
#include "solver/io/result_folder.h"
#include "solver/io/result_tables.h"
#include "solver/io/sweep.h"

namespace wavebound::cli {
namespace {

/// Keeps sweep.csv in step with the runs that have ended, in the order of the combinations.
class SweepTable {
 public:
  SweepTable(std::filesystem::path file, std::span<const Variation> variations, std::size_t runs,
             std::vector<std::string> probes)
      : file_(std::move(file)), probes_(std::move(probes)), lines_(runs) {
    std::vector<std::string> keys;
    for (const Variation& variation : variations) keys.push_back(variation.key);
    header_ = runTableHeader(keys, probes_);
    save();
  }

  /// Saves at once, unless saving has begun to take more than a twentieth of the time.
  void add(std::size_t index, const SweepRun& run, const RunOutcome& outcome) {
    lines_[index] =
        runTableLine(run.values, outcome, peaksAt(probes_, run.problem.value_or(Problem()), outcome));
    if (Clock::now() >= due_) save();
  }

  void save() {
    const Clock::time_point start = Clock::now();
    std::string text = header_;
    for (const std::string& line : lines_) text += line;
    writeAtomically(file_, text);
    due_ = lines_.size() <= fewRuns ? start : start + 20 * (Clock::now() - start);
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr std::size_t fewRuns = 100;

  std::filesystem::path file_;
  std::vector<std::string> probes_;
  std::string header_;
  std::vector<std::string> lines_;
  Clock::time_point due_;
};

std::string describe(std::span<const Variation> variations, const SweepRun& run, const RunOutcome& outcome) {
  std::string text;
  for (std::size_t i = 0; i < variations.size(); ++i)
    text.append(i == 0 ? "" : " ").append(variations[i].key).append("=").append(run.values[i]);
  if (!outcome.failure.empty()) return text + ": failed. " + outcome.failure + "\n";
  text += ": bound " + formatNumber(outcome.last[Quantity::bound]) +
          (outcome.guaranteed() ? ", guaranteed" : ", an estimate");
  const double effectivity = outcome.effectivity(Quantity::bound);
  return text + (std::isnan(effectivity) ? "\n" : ", effectivity " + formatNumber(effectivity, 3) + "\n");
}

}  // namespace

int sweepSettings(const Arguments& arguments) {
  if (!arguments.has("vary")) throw InputError("", "Say what to vary, as in --vary mesh.degree=1,2,3.");
  const std::vector<Variation> variations = parseVariations(arguments.all("vary"));
  const Problem problem = openWithNotes(arguments).problem;
  const std::vector<SweepRun> runs =
      namingFile(fileOf(arguments), [&] { return planSweep(problem, variations); });
  std::vector<Problem> problems;
  std::vector<std::size_t> places;
  for (std::size_t index = 0; index < runs.size(); ++index) {
    if (!runs[index].problem) continue;
    problems.push_back(*runs[index].problem);
    places.push_back(index);
  }
  if (problems.front().parameters.size() > problem.parameters.size())
    report("warning: The file lacks the parameter " + quote(problems.front().parameters.back().name) + ".");

  const os::Interruption interruption;
  Progress progress;
  SimulationOptions options = solverOptions(arguments, interruption, progress);
  options.onStage = nullptr;
  const ResultFolder folder(outOf(arguments));
  SweepTable table(folder / "sweep.csv", variations, runs.size(), probeNamesOf(problems.front()));
  std::size_t ended = 0;
  std::size_t failures = 0;
  const auto record = [&](std::size_t index, const RunOutcome& outcome) {
    table.add(index, runs[index], outcome);
    if (!outcome.failure.empty()) ++failures;
    print(describe(variations, runs[index], outcome));
    progress.show(std::to_string(++ended) + " of " + std::to_string(runs.size()) + " runs");
  };
  for (std::size_t index = 0; index < runs.size(); ++index) {
    if (runs[index].outcome) record(index, *runs[index].outcome);
  }
  try {
    runAll(problems, options,
           {.onEnd = [&](std::size_t run, const RunOutcome& outcome) { record(places[run], outcome); }});
  } catch (const Cancelled&) {
    table.save();
    report("Interrupted. sweep.csv holds the " + std::to_string(ended) + " runs that had ended.");
    return failed;
  }
  table.save();
  if (failures == 0) return done;
  report("warning: " + std::to_string(failures) + " of " + std::to_string(runs.size()) +
         " runs failed. The column \"failure\" of sweep.csv says why.");
  return failures == runs.size() ? badInput : done;
}

}  // namespace wavebound::cli
