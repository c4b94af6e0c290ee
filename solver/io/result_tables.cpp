#include "solver/io/result_tables.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "solver/base/text.h"
#include "solver/io/json.h"
#include "solver/simulation/terms.h"

namespace wavebound {
namespace {

/// The quantities that have an order: those after the counts and the times.
std::span<const Term> measuredTerms() { return terms().subspan(static_cast<std::size_t>(Quantity::norm)); }

}  // namespace

std::string csvCell(double value) { return std::isnan(value) ? "" : exactNumber(value); }

std::string historyHeader() {
  std::string line;
  for (const Term& column : terms()) line.append(column.column).append(",");
  line.back() = '\n';
  return line;
}

std::string historyLine(const HistoryRow& row) {
  std::string line;
  for (const double value : row.values) line.append(csvCell(value)).append(",");
  line.back() = '\n';
  return line;
}

std::string csvText(std::string_view text) {
  const bool number = text.find_first_not_of("0123456789+-.eE") == std::string_view::npos;
  const bool formula = !number && std::string_view("=+-@\t\r").find(text.front()) != std::string_view::npos;
  if (!formula && text.find_first_of(",\"\r\n") == std::string_view::npos) return std::string(text);
  std::string cell = formula ? "\"'" : "\"";
  for (const char letter : text) cell.append(letter == '"' ? 2 : 1, letter);
  return cell + '"';
}

std::vector<std::string> probeNamesOf(const Problem& problem) {
  std::vector<std::string> names;
  names.reserve(problem.probes.size());
  for (std::size_t index = 0; index < problem.probes.size(); ++index)
    names.push_back(nameOfProbe(problem, index));
  return names;
}

std::vector<double> peaksAt(std::span<const std::string> probes, const Problem& problem,
                            const RunOutcome& outcome) {
  const std::vector<std::string> own = probeNamesOf(problem);
  std::vector<double> peaks;
  for (const std::string& probe : probes) {
    const std::size_t index = std::ranges::find(own, probe) - own.begin();
    const bool known =
        outcome.failure.empty() && index < std::min(own.size(), outcome.info.probePeaks.size());
    peaks.push_back(known ? outcome.info.probePeaks[index] : std::numeric_limits<double>::quiet_NaN());
  }
  return peaks;
}

std::string runTableHeader(std::span<const std::string> settings, std::span<const std::string> probes) {
  std::string line;
  for (const std::string& setting : settings) line.append(csvText(setting)).append(",");
  line += historyHeader();
  line.pop_back();
  line += ",guaranteed,seconds,effectivity,effectivity_sharp";
  for (const std::string& probe : probes) line.append(",").append(csvText("peak_" + probe));
  return line + ",failure,notes\n";
}

std::string runTableLine(std::span<const std::string> settings, const RunOutcome& outcome,
                         std::span<const double> peaks) {
  std::string line;
  for (const std::string& setting : settings) line.append(csvText(setting)).append(",");
  line += historyLine(outcome.last);
  line.pop_back();
  std::string notes;
  for (const auto* sentences : {&outcome.info.reasons, &outcome.info.warnings}) {
    for (const std::string& sentence : *sentences) notes.append(notes.empty() ? "" : " ").append(sentence);
  }
  if (const auto& band = outcome.info.enclosure; band && !band->reason.empty())
    notes.append(notes.empty() ? "" : " ").append(band->reason);
  for (const std::string& cell :
       {std::string(outcome.guaranteed() ? "true" : "false"), formatNumber(outcome.seconds),
        csvCell(outcome.effectivity(Quantity::bound)), csvCell(outcome.effectivity(Quantity::boundSharp))})
    line.append(",").append(cell);
  for (const double peak : peaks) line.append(",").append(csvCell(peak));
  return line + ',' + csvText(outcome.failure) + ',' + csvText(notes) + '\n';
}

std::string studyCsv(std::span<const StudyLevel> levels) {
  std::string table = "level,h," + historyHeader();
  table.pop_back();
  for (const Term& measured : measuredTerms()) table.append(",order_").append(measured.column);
  table += ",effectivity,effectivity_sharp\n";
  for (const StudyLevel& level : levels) {
    table += std::to_string(&level - levels.data()) + "," + csvCell(level.h) + "," + historyLine(level.last);
    table.pop_back();
    for (const Term& measured : measuredTerms()) table += "," + csvCell(level.orders[measured.quantity]);
    table += "," + csvCell(effectivity(level, Quantity::bound)) + "," +
             csvCell(effectivity(level, Quantity::boundSharp)) + "\n";
  }
  return table;
}

}  // namespace wavebound
