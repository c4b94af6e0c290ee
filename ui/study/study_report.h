#pragma once

#include <QStringList>

#include "solver/simulation/study.h"
#include "ui/plot/chart.h"

namespace wavebound {

/// Each quantity against h, or against k for a study in time, on logarithmic axes. The legend gives the slope
/// between the last two levels.
Chart studyChart(const std::vector<StudyLevel>& levels, Refinement refinement);

struct StudyColumn {
  QString heading;
  QStringList cells;     ///< one for each level
  bool derived = false;  ///< an order or an effectivity of the quantity before it
};

/// The columns of the table, without those quantities that are zero or unknown throughout.
std::vector<StudyColumn> studyColumns(const std::vector<StudyLevel>& levels);

}  // namespace wavebound
