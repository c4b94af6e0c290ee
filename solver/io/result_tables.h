#pragma once

#include <span>
#include <string>

#include "solver/simulation/study.h"

namespace wavebound {

/// Lines of history.csv, each with its line end.
std::string historyHeader();
std::string historyLine(const HistoryRow& row);

std::string studyCsv(std::span<const StudyLevel> levels);
/// Tables that need no package, each narrow enough for the text of LaTeX's `article`.
std::string studyLatex(std::span<const StudyLevel> levels);

}  // namespace wavebound
