#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <string>

#include "solver/base/os.h"
#include "solver/simulation/history.h"
#include "solver/simulation/run_info.h"

namespace wavebound {

/// Writes history.csv as the rows come. Whenever the process ends, the file holds whole rows. Throws
/// OutputError.
class HistoryWriter {
 public:
  explicit HistoryWriter(const std::filesystem::path& file);

  /// A row of step 0 starts the table again.
  void add(const HistoryRow& row);
  /// add() also does this, several times a second.
  void flush();

 private:
  std::filesystem::path path_;
  os::File file_;
  std::int64_t wholeBytes_ = 0;
  bool startsAgain_ = false;
  std::string pending_;
  std::chrono::steady_clock::time_point lastFlush_;
};

/// The text of summary.json. `stopped` says why the run did not reach its end, and is empty if it did.
std::string runSummary(const Problem& problem, const HistoryRow& last, const RunInfo& info, double seconds,
                       const std::string& stopped);

}  // namespace wavebound
