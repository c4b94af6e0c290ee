#include "solver/io/result_tables.h"

#include <cmath>

#include "solver/io/json.h"
#include "solver/simulation/terms.h"

namespace wavebound {
namespace {

std::string csvCell(double value) { return std::isnan(value) ? "" : exactNumber(value); }

/// The quantities that have an order: those after the counts and the times.
std::span<const Term> measuredTerms() { return terms().subspan(static_cast<std::size_t>(Quantity::norm)); }

}  // namespace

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
