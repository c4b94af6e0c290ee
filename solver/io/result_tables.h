#pragma once

#include <span>
#include <string>

#include "solver/simulation/run_set.h"
#include "solver/simulation/study.h"

namespace wavebound {

/// Empty for NaN, and otherwise exact.
std::string csvCell(double value);

/// Lines of history.csv, each with its line end.
std::string historyHeader();
std::string historyLine(const HistoryRow& row);

/// A text as a cell that a spreadsheet takes for neither several cells nor a formula.
std::string csvText(std::string_view text);

/// The names of a problem's probes, in their order.
std::vector<std::string> probeNamesOf(const Problem& problem);
/// max |U| at each probe that is named. NaN where the problem has none of that name, or its run has failed.
std::vector<double> peaksAt(std::span<const std::string> probes, const Problem& problem,
                            const RunOutcome& outcome);

/// Lines of a table of runs, each with its line end. `settings` fill the first columns, and each of `probes`
/// has a column for its peak.
std::string runTableHeader(std::span<const std::string> settings, std::span<const std::string> probes);
std::string runTableLine(std::span<const std::string> settings, const RunOutcome& outcome,
                         std::span<const double> peaks);

std::string studyCsv(std::span<const StudyLevel> levels);
/// Tables that need no package, each narrow enough for the text of LaTeX's `article`.
std::string studyLatex(std::span<const StudyLevel> levels);

/// A table of plain texts, whose first row holds the headings. Symbols such as η₂ become mathematics.
std::string latexTable(const std::vector<std::vector<std::string>>& rows);
/// Plain text that LaTeX sets as it is.
std::string latexText(std::string_view text);

}  // namespace wavebound
