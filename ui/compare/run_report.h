#pragma once

#include "ui/compare/measures.h"
#include "ui/plot/chart.h"

namespace wavebound {

/// One measure of each run against time. A bound has the true error beside it, dotted.
Chart historyOfRuns(const std::vector<SetRun>& runs, const QStringList& names, const Measure& measure,
                    bool logarithmic);

/// A line of the table of runs, at their ends.
struct ReportRow {
  QString heading;
  std::optional<Measure> measure;
  QStringList values;
  QStringList ratios;  ///< "×0.25", to the first run; empty where there is none, or they read the same
};

/// Without those terms that no run has.
std::vector<ReportRow> reportOf(const std::vector<SetRun>& runs);

/// The same as a table for LaTeX.
std::string reportLatex(const std::vector<SetRun>& runs, const QStringList& names);
/// A line for each run that has ended, in the columns of sweep.csv.
std::string reportCsv(const std::vector<SetRun>& runs, const QStringList& names);

/// "0.0123", "0.0117–0.0129", "over 8.8" or "–".
QString textOf(Between value, const Measure& measure);

}  // namespace wavebound
