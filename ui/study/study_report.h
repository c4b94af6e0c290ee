#pragma once

#include <QStringList>

#include "solver/simulation/study.h"
#include "ui/plot/chart.h"

namespace wavebound {

/// The levels of one method.
struct Study {
  QString name;
  Scheme scheme{};
  std::vector<StudyLevel> levels;
};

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

/// One quantity of each study, against h or k, or against the unknowns times the steps.
Chart studiesChart(const std::vector<Study>& studies, Quantity quantity, Refinement refinement,
                   bool againstWork);
/// That quantity with its orders, and the unknowns, for each study.
std::vector<StudyRow> studiesRows(const std::vector<Study>& studies, Quantity quantity);
/// The tables of one study as they are, and those of several with their names.
std::string studiesCsv(const std::vector<Study>& studies);
std::string studiesLatex(const std::vector<Study>& studies);

}  // namespace wavebound
