#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <string>

#include "solver/base/os.h"
#include "solver/simulation/history.h"
#include "solver/simulation/run_info.h"

namespace wavebound {

/// Writes a table as the rows come. Whenever the process ends, the file holds whole rows: on a
/// full disk, all that fit. After it has thrown OutputError, add no more.
class TableWriter {
 public:
  explicit TableWriter(const std::filesystem::path& file);

  /// Starts the table again. Lines have their line ends.
  void start(std::string header);
  void add(const std::string& line);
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

/// Until the `last`, a summary ends in blanks. They keep room for that one, which is written in place if the
/// disk has none for a second copy. Throws OutputError.
void writeRunSummary(const std::filesystem::path& file, const std::string& text, bool last);

}  // namespace wavebound
