#pragma once

#include <chrono>
#include <filesystem>
#include <optional>
#include <string>

#include "solver/io/field_series.h"
#include "solver/io/output_file.h"
#include "solver/io/run_files.h"
#include "solver/simulation/simulation.h"

namespace wavebound::cli {

/// Keeps the folder of results in step with a run. Until finish(), the summary there says that it is
/// incomplete.
///
/// Once a whole pass is saved, those that add the band go to a draft, which takes its place only when it is
/// whole too.
class RunRecorder {
 public:
  /// It touches nothing yet. The problem must outlive it.
  RunRecorder(const Problem& problem, std::filesystem::path folder, int fieldsEvery);

  Keep keepFor(int step) const {
    return fieldsEvery_ > 0 && step % fieldsEvery_ == 0 ? Keep::frame : Keep::row;
  }

  /// Is shown each row.
  void record(const Simulation& simulation);
  /// `stopped` says why the run did not reach its end.
  void finish(const std::string& stopped);

  bool hasWholePass() const { return whole_; }

 private:
  void open();
  void add(const Simulation& simulation);
  void savePass();
  void abandon(const OutputError& error);
  void writeSummary(const std::string& stopped, bool last) const;

  const Problem& problem_;
  std::filesystem::path folder_;
  int fieldsEvery_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::optional<StagingFolder> drafts_;
  std::optional<TableWriter> history_, probes_;
  std::optional<FieldSeriesWriter> fields_;
  std::size_t warned_ = 0;
  bool opened_ = false;
  bool whole_ = false;

  // Of the last row in history.csv.
  HistoryRow row_;
  RunInfo info_;
  std::shared_ptr<const Frame> frame_;
};

}  // namespace wavebound::cli
