#pragma once

#include <QStringList>

#include "solver/simulation/study.h"
#include "ui/plot/chart.h"

namespace wavebound {

/// Each quantity against h, or against k for a study in time, on logarithmic axes. The legend gives the slope
/// between the last two levels, and dotted lines show the whole slopes that are nearest to those.
Chart studyChart(const std::vector<StudyLevel>& levels, Refinement refinement, Scheme scheme);

/// A line of the table: one quantity on every level.
struct StudyRow {
  QString heading;
  QStringList values;
  QStringList orders;  ///< from the level before; empty for a count or an effectivity
};

/// Without those quantities that are zero or unknown throughout.
std::vector<StudyRow> studyRows(const std::vector<StudyLevel>& levels, Scheme scheme);

}  // namespace wavebound
