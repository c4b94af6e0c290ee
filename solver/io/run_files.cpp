#include "solver/io/run_files.h"

#include <utility>

#include "solver/io/output_file.h"
#include "solver/io/problem_json.h"
#include "solver/io/result_tables.h"
#include "solver/problem/schemes.h"
#include "solver/simulation/terms.h"

namespace wavebound {

HistoryWriter::HistoryWriter(const std::filesystem::path& file) try
    : path_(file), file_(file, os::File::IfPresent::empty) {
} catch (const std::system_error& error) {
  throw OutputError(file, error.code().message());
}

void HistoryWriter::add(const HistoryRow& row) {
  using namespace std::chrono_literals;
  constexpr std::size_t mostPending = 1 << 16;
  if (row.step() == 0) {
    startsAgain_ = wholeBytes_ > 0;
    pending_ = historyHeader();
  }
  pending_ += historyLine(row);
  if (row.step() == 0 || pending_.size() > mostPending ||
      std::chrono::steady_clock::now() - lastFlush_ > 200ms)
    flush();
}

void HistoryWriter::flush() {
  try {
    if (std::exchange(startsAgain_, false)) file_.cutTo(wholeBytes_ = 0);
    file_.write(pending_);
  } catch (const std::system_error& error) {
    std::error_code ignored;
    std::filesystem::resize_file(path_, wholeBytes_, ignored);
    throw OutputError(path_, error.code().message());
  }
  wholeBytes_ += std::ssize(pending_);
  pending_.clear();
  lastFlush_ = std::chrono::steady_clock::now();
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
