#include "solver/io/result_tables.h"

#include <cmath>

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

std::string runTableHeader(std::span<const std::string> settings) {
  std::string line;
  for (const std::string& setting : settings) line.append(csvText(setting)).append(",");
  line += historyHeader();
  line.pop_back();
  return line + ",guaranteed,seconds,effectivity,effectivity_sharp,failure,notes\n";
}

std::string runTableLine(std::span<const std::string> settings, const RunOutcome& outcome) {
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
        csvCell(outcome.effectivity(Quantity::bound)), csvCell(outcome.effectivity(Quantity::boundSharp)),
        csvText(outcome.failure), csvText(notes)})
    line.append(",").append(cell);
  return line + '\n';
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
