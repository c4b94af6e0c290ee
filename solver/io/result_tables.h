#pragma once

#include <span>
#include <string>

#include "solver/simulation/study.h"

namespace wavebound {

/// Lines of history.csv, each with its line end.
std::string historyHeader();
std::string historyLine(const HistoryRow& row);

std::string studyCsv(std::span<const StudyLevel> levels);
std::string studyLatex(std::span<const StudyLevel> levels);

}  // namespace wavebound
