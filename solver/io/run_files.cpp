#include "solver/io/run_files.h"

#include <fcntl.h>

#include <QFile>

#include "solver/io/output_file.h"
#include "solver/io/problem_json.h"
#include "solver/io/result_tables.h"
#include "solver/problem/schemes.h"
#include "solver/simulation/terms.h"

namespace wavebound {

HistoryWriter::HistoryWriter(const std::filesystem::path& file)
    : path_(file), file_(std::make_unique<QFile>()) {
  // By descriptor, since Qt cannot take a name that is not Unicode.
  const int descriptor = open(file.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
  if (descriptor < 0) throw systemFailure(file);
  if (!file_->open(descriptor, QIODevice::WriteOnly | QIODevice::Unbuffered, QFile::AutoCloseHandle)) {
    throw OutputError(file, file_->errorString().toStdString());
  }
}

HistoryWriter::~HistoryWriter() = default;

void HistoryWriter::add(const HistoryRow& row) {
  using namespace std::chrono_literals;
  constexpr std::size_t mostPending = 1 << 16;
  if (row.step() == 0) {
    const bool written = std::exchange(wholeBytes_, 0) > 0;
    if (written && !(file_->resize(0) && file_->seek(0))) fail();
    pending_ = historyHeader();
  }
  pending_ += historyLine(row);
  if (row.step() == 0 || pending_.size() > mostPending ||
      std::chrono::steady_clock::now() - lastFlush_ > 200ms)
    flush();
}

void HistoryWriter::flush() {
  // A write that fills the disk comes back short, and only the next one gives the cause.
  for (std::string_view rest = pending_; !rest.empty();) {
    const qint64 written = file_->write(rest.data(), std::ssize(rest));
    if (written <= 0) fail();
    rest.remove_prefix(written);
  }
  wholeBytes_ += std::ssize(pending_);
  pending_.clear();
  lastFlush_ = std::chrono::steady_clock::now();
}

void HistoryWriter::fail() {
  const std::string cause = file_->errorString().toStdString();
  file_->resize(wholeBytes_);
  throw OutputError(path_, cause);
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
