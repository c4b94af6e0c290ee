#include "solver/io/result_tables.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "solver/io/json.h"
#include "solver/simulation/terms.h"

namespace wavebound {
namespace {

std::string csvCell(double value) { return std::isnan(value) ? "" : exactNumber(value); }

/// The quantities that have an order: those after the counts and the times.
std::span<const Term> measuredTerms() { return terms().subspan(static_cast<std::size_t>(Quantity::norm)); }

std::string withDecimals(double value, std::chars_format format, int decimals) {
  std::array<char, 400> buffer{};
  return {buffer.data(),
          std::to_chars(buffer.data(), buffer.data() + buffer.size(), value, format, decimals).ptr};
}

std::string latexFixed(double value, int decimals) {
  return std::isfinite(value) ? "$" + withDecimals(value, std::chars_format::fixed, decimals) + "$" : "--";
}

std::string latexScientific(double value) {
  if (!std::isfinite(value)) return "--";
  const std::string text = withDecimals(value, std::chars_format::scientific, 2);
  const std::size_t e = text.find('e');
  const int exponent = std::stoi(text.substr(e + 1));
  return "$" + text.substr(0, e) + (exponent == 0 ? "" : "\\cdot10^{" + std::to_string(exponent) + "}") + "$";
}

struct LatexColumn {
  Quantity quantity;
  const char* heading;
};

/// A tabular of those columns that are not zero or unknown throughout, each with its order.
std::string latexTable(std::span<const StudyLevel> levels, std::vector<LatexColumn> columns,
                       bool effectivities) {
  std::erase_if(columns, [&](const LatexColumn& column) {
    return std::ranges::none_of(levels,
                                [&](const StudyLevel& level) { return level.last[column.quantity] > 0; });
  });
  if (columns.empty()) return {};
  const auto hasEffectivity = [&](const LatexColumn& column) {
    return effectivities && column.quantity != Quantity::errorMax;
  };
  std::string heading = "$h$ & $k$";
  for (const LatexColumn& column : columns) {
    heading.append(" & ")
        .append(column.heading)
        .append(hasEffectivity(column) ? " & order & eff." : " & order");
  }
  std::string table = "\\begin{tabular}{" + std::string(1 + std::ranges::count(heading, '&'), 'r') +
                      "}\n\\hline\n" + heading + " \\\\\n\\hline\n";
  for (const StudyLevel& level : levels) {
    table += latexScientific(level.h) + " & " + latexScientific(level.last[Quantity::k]);
    for (const LatexColumn& column : columns) {
      table += " & " + latexScientific(level.last[column.quantity]) + " & " +
               latexFixed(level.orders[column.quantity], 2);
      if (hasEffectivity(column)) table += " & " + latexFixed(effectivity(level, column.quantity), 1);
    }
    table += " \\\\\n";
  }
  return table + "\\hline\n\\end{tabular}\n";
}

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

std::string studyLatex(std::span<const StudyLevel> levels) {
  using enum Quantity;
  const bool errorKnown = !levels.empty() && levels.front().last[errorMax] > 0;
  std::string text;
  // Three narrow tables, so that each fits a page.
  for (const std::string& table :
       {latexTable(levels, {{errorMax, "error"}, {bound, "bound"}, {boundSharp, "sharp bound"}}, errorKnown),
        latexTable(levels,
                   {{eta1, "$\\eta_1$"}, {eta2, "$\\eta_2$"}, {eta3, "$\\eta_3$"}, {eta4, "$\\eta_4$"}},
                   false),
        latexTable(levels, {{delta1, "$\\delta_1$"}, {delta2, "$\\delta_2$"}, {initial, "$e_0$"}}, false)}) {
    if (!table.empty()) text += (text.empty() ? "" : "\n\\medskip\n") + table;
  }
  return text;
}

}  // namespace wavebound
