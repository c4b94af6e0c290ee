#include "app/run_recorder.h"

#include <utility>

#include "app/terminal.h"
#include "solver/base/os.h"
#include "solver/io/listener_tables.h"
#include "solver/io/result_tables.h"

namespace wavebound::cli {

namespace fs = std::filesystem;

RunRecorder::RunRecorder(const Problem& problem, fs::path folder, int fieldsEvery)
    : problem_(problem), folder_(std::move(folder)), fieldsEvery_(fieldsEvery) {}

void RunRecorder::open() {
  if (std::exchange(opened_, true)) return;
  writeSummary("The run is still going, or was cut off. history.csv holds the steps so far.", false);
  history_.emplace(folder_ / "history.csv").start(historyHeader());
  if (!problem_.probes.empty()) probes_.emplace(folder_ / "probes.csv");
  for (const auto& [name, replaced] : {std::pair("fields.pvd", fieldsEvery_ > 0),
                                       {"probes.csv", !problem_.probes.empty()},
                                       {"cuts.csv", !problem_.cuts.empty()}}) {
    if (std::error_code error; !replaced && fs::exists(folder_ / name, error)) {
      report("warning: " + os::textOf(folder_ / name) + " is from an earlier run." +
             (name[0] == 'f' ? " Add --fields to replace it." : ""));
    }
  }
}

void RunRecorder::record(const Simulation& simulation) {
  const RunInfo& info = simulation.info();
  const bool last = simulation.row().step() == info.steps;
  if (!whole_ || last) {
    row_ = simulation.row();
    info_ = info;
    frame_ = simulation.frame();
  }
  open();
  try {
    add(simulation);
    if (last && !simulation.finished() && (!problem_.adapt || info.adapt)) {
      savePass();
      writeSummary("The run is whole, but its band is still being computed, or was cut off.", false);
    }
    if (simulation.finished()) savePass();
  } catch (const OutputError& error) {
    abandon(error);
    throw;
  }
  for (; warned_ < info.warnings.size(); ++warned_) report("warning: " + info.warnings[warned_]);
}

void RunRecorder::add(const Simulation& simulation) {
  const HistoryRow& row = simulation.row();
  if (row.step() == 0) {
    if (whole_) history_.emplace(drafts_.emplace(folder_ / "history.csv").path() / "history.csv");
    history_->start(historyHeader());
    if (probes_) probes_->start(probeHeader(problem_));
    if (fieldsEvery_ > 0) fields_.emplace(folder_ / "fields.pvd");
  }
  history_->add(historyLine(row));
  if (probes_) probes_->add(probeLine(row.time(), simulation.probes()));
  if (fields_ && (keepFor(row.step()) == Keep::frame || row.step() == simulation.info().steps))
    fields_->add(*simulation.frame());
}

void RunRecorder::savePass() {
  for (std::optional<TableWriter>* table : {&history_, &probes_}) {
    if (*table) (*table)->flush();
    table->reset();
  }
  if (drafts_) {
    std::error_code error;
    fs::rename(drafts_->path() / "history.csv", folder_ / "history.csv", error);
    if (error) throw OutputError(folder_ / "history.csv", error);
    drafts_.reset();
  }
  if (fields_) fields_->commit();
  fields_.reset();
  if (frame_ && !frame_->cuts.empty()) writeAtomically(folder_ / "cuts.csv", cutTable(problem_, *frame_));
  whole_ = true;
}

void RunRecorder::finish(const std::string& stopped) {
  open();
  try {
    if (!whole_) savePass();
    writeSummary(stopped, true);
  } catch (const OutputError& error) {
    abandon(error);
    throw;
  }
}

// A second fault would only hide the first.
void RunRecorder::abandon(const OutputError& error) {
  const auto attempt = [](const auto& write) {
    try {
      write();
    } catch (const OutputError&) {
      return;
    }
  };
  if (history_) attempt([&] { history_->flush(); });
  attempt([&] {
    writeSummary(std::string(error.what()) + " history.csv holds the steps that were saved.", true);
  });
}

void RunRecorder::writeSummary(const std::string& stopped, bool last) const {
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start_;
  writeRunSummary(folder_ / "summary.json", runSummary(problem_, row_, info_, elapsed.count(), stopped),
                  last);
}

}  // namespace wavebound::cli
