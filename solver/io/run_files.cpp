#include "solver/io/run_files.h"

#include <algorithm>
#include <utility>

#include "solver/io/output_file.h"
#include "solver/io/problem_json.h"
#include "solver/io/result_tables.h"
#include "solver/problem/schemes.h"
#include "solver/simulation/terms.h"

namespace wavebound {

TableWriter::TableWriter(const std::filesystem::path& file) try
    : path_(file), file_(file, os::File::IfPresent::empty) {
} catch (const std::system_error& error) {
  throw OutputError(file, error.code());
}

void TableWriter::start(std::string header) {
  startsAgain_ = wholeBytes_ > 0;
  pending_ = std::move(header);
  lastFlush_ = {};
}

void TableWriter::add(const std::string& line) {
  using namespace std::chrono_literals;
  constexpr std::size_t mostPending = 1 << 16;
  pending_ += line;
  if (pending_.size() > mostPending || std::chrono::steady_clock::now() - lastFlush_ > 200ms) flush();
}

void TableWriter::flush() {
  try {
    if (std::exchange(startsAgain_, false)) file_.cutTo(wholeBytes_ = 0);
    file_.write(pending_);
  } catch (const std::system_error& error) {
    // A part of what was pending may have been written.
    std::error_code unknown;
    const auto size = static_cast<std::int64_t>(std::filesystem::file_size(path_, unknown));
    pending_.resize(unknown ? 0 : std::clamp<std::int64_t>(size - wholeBytes_, 0, std::ssize(pending_)));
    wholeBytes_ += static_cast<std::int64_t>(pending_.rfind('\n') + 1);
    pending_.clear();
    std::filesystem::resize_file(path_, wholeBytes_, unknown);
    throw OutputError(path_, error.code());
  }
  wholeBytes_ += std::ssize(pending_);
  pending_.clear();
  lastFlush_ = std::chrono::steady_clock::now();
}

void writeRunSummary(const std::filesystem::path& file, const std::string& text, bool last) {
  constexpr std::size_t roomToGrow = 4096;
  try {
    return writeAtomically(file, last ? text : text + std::string(roomToGrow, ' '));
  } catch (const OutputError&) {
    if (!last) return writeAtomically(file, text);
    std::error_code error;
    const std::uintmax_t room = std::filesystem::file_size(file, error);
    if (error || room < text.size()) throw;
  }
  try {
    os::File output(file, os::File::IfPresent::empty);
    output.write(text);
    output.commit();
  } catch (const std::system_error& error) {
    throw OutputError(file, error.code());
  }
}

std::string runSummary(const Problem& problem, const HistoryRow& last, const RunInfo& info, double seconds,
                       const std::string& stopped) {
  Json summary;
  summary["complete"] = stopped.empty();
  if (!stopped.empty()) summary["stopped"] = stopped;
  for (const Term& column : terms()) summary[column.column] = last[column.quantity];
  summary["guaranteed"] = info.guaranteed();
  summary["reasons"] = Json::Array(info.reasons.begin(), info.reasons.end());
  summary["warnings"] = Json::Array(info.warnings.begin(), info.warnings.end());
  summary["adapt"] = Json();
  if (problem.adapt && info.adapt) {
    summary["adapt"] = Json::Object{{"tolerance", problem.adapt->tolerance},
                                    {"met", info.adapt->met},
                                    {"reason", info.adapt->reason},
                                    {"passes", info.adapt->passes}};
    if (problem.adapt->error && info.adapt->settings) {
      const Json chosen = writeProblem(*info.adapt->settings);
      summary["adapt"]["tolerance"] = Json();
      summary["adapt"]["error"] = *problem.adapt->error;
      summary["adapt"]["account"] = info.adapt->account;
      for (const char* section : {"mesh", "time"}) summary["adapt"][section] = *chosen.find(section);
    }
  }
  summary["enclosure"] = Json();
  if (const std::optional<EnclosureOutcome>& enclosure = info.enclosure) {
    summary["enclosure"] = Json::Object{
        {"guaranteed", enclosure->guaranteed},
        {"met", enclosure->met},
        {"reason", enclosure->finished || !enclosure->reason.empty() ? enclosure->reason
                                                                     : "The run has not reached its end."},
        {"passes", enclosure->passes},
        {"degree", enclosure->degree},
        {"dofs", enclosure->dofs},
        {"steps", enclosure->steps}};
  }
  if (info.stableStep) summary["stable_step"] = *info.stableStep;
  summary["work"] = static_cast<double>(info.work);
  summary["seconds"] = seconds;
  summary["h"] = info.largestDiameter;
  summary["elliptic"] = traitsOf(info.elliptic).key;
  const Constants& constants = info.constants;
  summary["constants"] = Json::Object{{"c_el", constants.cEl},     {"c_omega", constants.cOmega},
                                      {"alpha", constants.alpha},  {"max_grad_a", constants.maxGradientA},
                                      {"c_reg", constants.cReg()}, {"c_mesh", constants.cMesh}};
  summary["version"] = WAVEBOUND_VERSION;
  summary["problem"] = writeProblem(problem);
  return summary.format() + '\n';
}

}  // namespace wavebound
