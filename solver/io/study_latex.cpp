// The tables of study.tex.
#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <functional>

#include "solver/io/result_tables.h"
#include "solver/problem/schemes.h"
#include "solver/simulation/terms.h"

namespace wavebound {
namespace {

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

/// "η₂" gives "$\eta_2$". A term with no symbol goes by its name.
std::string latexHeading(const Term& term) {
  if (term.symbol.empty()) return std::string(term.name);
  std::string text = latexText(term.symbol);
  std::erase(text, '$');
  return "$" + text + "$";
}

struct Column {
  std::string heading;
  std::function<std::string(const StudyLevel&)> cell;
};

void addValue(std::vector<Column>& columns, const std::string& heading, Quantity quantity) {
  columns.push_back(
      {heading, [=](const StudyLevel& level) { return latexScientific(level.last[quantity]); }});
}

void addWithOrder(std::vector<Column>& columns, const std::string& heading, Quantity quantity) {
  addValue(columns, heading, quantity);
  columns.push_back(
      {"order", [=](const StudyLevel& level) { return latexFixed(level.orders[quantity], 2); }});
}

std::string tabular(std::span<const StudyLevel> levels, const std::vector<Column>& columns) {
  std::string table =
      "\\noindent\\begin{tabular}{" + std::string(1 + columns.size(), 'r') + "}\n\\hline\nlevel";
  for (const Column& column : columns) table.append(" & ").append(column.heading);
  table += " \\\\\n\\hline\\noalign{\\smallskip}\n";
  for (const StudyLevel& level : levels) {
    table += std::to_string(&level - levels.data());
    for (const Column& column : columns) table.append(" & ").append(column.cell(level));
    table += " \\\\\n";
  }
  return table + "\\hline\n\\end{tabular}\n";
}

bool isPartOfABound(Quantity quantity) {
  for (int scheme = 0; scheme < schemeCount(); ++scheme) {
    if (std::ranges::count(partsOf(Quantity::bound, static_cast<Scheme>(scheme)), quantity) > 0) return true;
  }
  return false;
}

}  // namespace

std::string studyLatex(std::span<const StudyLevel> levels) {
  using enum Quantity;
  const auto occurs = [&](Quantity quantity) {
    return std::ranges::any_of(levels, [&](const StudyLevel& level) { return level.last[quantity] > 0; });
  };
  std::vector<std::vector<Column>> tables(2);
  tables[0].push_back({"$h$", [](const StudyLevel& level) { return latexScientific(level.h); }});
  addValue(tables[0], "$k$", k);
  if (occurs(errorMax)) {
    addWithOrder(tables[0], "error", errorMax);
  } else if (occurs(errorHigh)) {
    addValue(tables[0], "error from", errorLow);
    addValue(tables[0], "to", errorHigh);
    tables[0].push_back(
        {"order", [](const StudyLevel& level) { return latexFixed(level.orders[errorMax], 2); }});
  }
  for (const auto& total : {std::pair(bound, "bound"), {boundSharp, "sharp bound"}}) {
    addWithOrder(tables[1], total.second, total.first);
    if (!occurs(errorMax) && !occurs(errorHigh)) continue;
    tables[1].push_back({"eff.", [quantity = total.first](const StudyLevel& level) {
                           return latexFixed(effectivity(level, quantity), 1);
                         }});
  }
  // A value with its order takes about 95 pt of the 345 that there are.
  constexpr int termsPerTable = 3;
  int count = 0;
  for (const Term& part : terms()) {
    if (!isPartOfABound(part.quantity) || !occurs(part.quantity)) continue;
    if (count++ % termsPerTable == 0) tables.emplace_back();
    addWithOrder(tables.back(), latexHeading(part), part.quantity);
  }
  std::string text;
  for (const std::vector<Column>& columns : tables)
    text.append(text.empty() ? "" : "\n\\medskip\n").append(tabular(levels, columns));
  return text;
}

}  // namespace wavebound
