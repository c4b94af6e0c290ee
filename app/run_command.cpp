// wavebound run
#include <cmath>
#include <optional>

#include "app/command_inputs.h"
#include "app/commands.h"
#include "app/run_recorder.h"
#include "solver/base/limits.h"
#include "solver/base/text.h"
#include "solver/io/result_folder.h"
#include "solver/simulation/terms.h"

namespace wavebound::cli {
namespace {

std::string position(const Simulation& simulation) {
  const HistoryRow& row = simulation.row();
  return "step " + formatCount(row.step()) + " of " + formatCount(simulation.info().steps) +
         ", t = " + formatNumber(row.time());
}

std::string unknownsOf(const HistoryRow& row) {
  return formatCount(std::llround(row[Quantity::dofs])) + " unknowns";
}

/// To four digits, rounded outwards so that it is still true.
std::string enclosureVerdict(const HistoryRow& row, const EnclosureOutcome& enclosure) {
  const double high = row[Quantity::errorHigh];
  const double unit = high > 0 ? std::pow(10, std::floor(std::log10(high)) - 3) : 1;
  std::string text = "The true error is between " +
                     formatNumber(std::floor(row[Quantity::errorLow] / unit) * unit) + " and " +
                     formatNumber(std::ceil(high / unit) * unit) +
                     (enclosure.guaranteed ? ", guaranteed.\n" : ", but not guaranteed.\n");
  if (!enclosure.reason.empty()) text += "  " + enclosure.reason + "\n";
  if (std::isnan(row[Quantity::errorTime])) return text;
  return text + "Computed parts: " + formatNumber(row[Quantity::errorTime], 3) + " from the time step, " +
         formatNumber(row[Quantity::errorSpace], 3) + " from the mesh.\n";
}

std::string verdict(const HistoryRow& row, const RunInfo& info) {
  std::string text = "t = " + formatNumber(row.time()) + " after " + formatCount(row.step()) +
                     " steps, with " + unknownsOf(row) + "\n";
  for (const Quantity quantity :
       {Quantity::normMax, Quantity::bound, Quantity::boundSharp, Quantity::errorMax}) {
    if (std::isnan(row[quantity])) continue;
    std::string name(term(quantity).column);
    name.resize(13, ' ');
    text += name + formatNumber(row[quantity]) + "\n";
  }
  text += info.guaranteed() ? "The bounds are guaranteed.\n" : "The bounds are estimates:\n";
  for (const std::string& reason : info.reasons) text += "  " + reason + "\n";
  if (info.fluxWouldGuarantee)
    text += "  The flux estimator needs none of that: --set estimator.elliptic=flux\n";
  if (row.boundIsSharp)
    text +=
        "Here bound is bound_sharp: the paper's formula gives less, but is proved only for fixed walls and "
        "no damping.\n";
  if (info.enclosure) text += enclosureVerdict(row, *info.enclosure);
  if (!info.adapt) return text;
  if (!info.adapt->settings) return text + (info.adapt->met ? "The tolerance was met.\n" : "");
  return text + info.adapt->account + (info.adapt->met ? "\nThe error asked for is proved.\n" : "\n");
}

void reportMisses(const Problem& problem, const HistoryRow& row, const RunInfo& info) {
  if (info.adapt && !info.adapt->met)
    report(std::string("warning: The ") + (info.adapt->settings ? "error asked for" : "tolerance") +
           " was missed. " + info.adapt->reason);
  if (!problem.enclosure || !info.enclosure || info.enclosure->met) return;
  const double width = (row[Quantity::errorHigh] - row[Quantity::errorLow]) /
                       (row[Quantity::errorHigh] + row[Quantity::errorLow]);
  report("warning: The band's width is " + formatNumber(100 * width, 3) + "%, and " +
         formatNumber(100 * problem.enclosure->accuracy, 3) + "% was asked for. " + info.enclosure->reason);
}

}  // namespace

int runProblem(const Arguments& arguments) {
  const int fieldsEvery = arguments.integer("fields", 1, limits::steps).value_or(0);
  const Problem problem = openSoundProblem(arguments);
  const os::Interruption interruption;
  Progress progress;
  SimulationOptions options = solverOptions(arguments, interruption, progress);
  options.rowsFirst = true;
  options.reuseRows = fieldsEvery == 0;
  const ResultFolder folder(outOf(arguments));
  RunRecorder recorder(problem, outOf(arguments), fieldsEvery);

  return namingFile(fileOf(arguments), [&] {
    std::optional<Simulation> simulation;
    try {
      recorder.record(simulation.emplace(problem, options));
      while (!simulation->finished()) {
        throwIfCancelled(options.stop);
        simulation->advance(recorder.keepFor(simulation->row().step() + 1));
        recorder.record(*simulation);
        if (!progress.due()) continue;
        progress.show(position(*simulation) + ", " + unknownsOf(simulation->row()) + ", bound " +
                      formatNumber(simulation->row()[Quantity::bound], 3));
      }
    } catch (const Cancelled&) {
      const std::string when = !simulation               ? "before the first step"
                               : recorder.hasWholePass() ? "while the band was computed"
                                                         : "at " + position(*simulation);
      recorder.finish("Interrupted.");
      report("Interrupted " + when + ". The results so far are saved, marked incomplete.");
      return failed;
    } catch (const InputError& error) {
      // A problem that cannot start leaves the folder as it was.
      if (simulation) recorder.finish(error.what());
      throw;
    }
    recorder.finish("");
    reportMisses(problem, simulation->row(), simulation->info());
    print(verdict(simulation->row(), simulation->info()));
    return done;
  });
}

}  // namespace wavebound::cli
