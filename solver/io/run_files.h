#pragma once

#include <chrono>
#include <filesystem>
#include <memory>
#include <string>

#include "solver/simulation/history.h"
#include "solver/simulation/run_info.h"

class QFile;

namespace wavebound {

/// Writes history.csv as the rows come. Whenever the process ends, the file holds whole rows. Throws
/// OutputError.
class HistoryWriter {
 public:
  explicit HistoryWriter(const std::filesystem::path& file);
  ~HistoryWriter();

  /// A row of step 0 starts the table again.
  void add(const HistoryRow& row);
  /// add() also does this, several times a second.
  void flush();

 private:
  [[noreturn]] void fail();

  std::filesystem::path path_;
  std::unique_ptr<QFile> file_;
  std::int64_t wholeBytes_ = 0;
  std::string pending_;
  std::chrono::steady_clock::time_point lastFlush_;
};

/// The text of summary.json. `stopped` says why the run did not reach its end, and is empty if it did.
std::string runSummary(const Problem& problem, const HistoryRow& last, const RunInfo& info, double seconds,
                       const std::string& stopped);

}  // namespace wavebound
