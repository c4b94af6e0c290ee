#pragma once

#include "solver/formula/interval.h"
#include "solver/system/run_mesh.h"

namespace wavebound {

/// What interval arithmetic proves about a on each cell of the companion's mesh.
struct CellCoefficients {
  explicit CellCoefficients(const RunMesh& mesh);

  /// Holds every value of a in the cell, and its lower end is positive.
  std::vector<Interval> ranges;
  /// Whether a may jump inside the cell. Quadrature is then not trusted with a, and the radius takes the
  /// worst of its range.
  std::vector<char> rough;
  double least = std::numeric_limits<double>::infinity();
};

/// The cells of one medium.
std::vector<int> cellsOfMedium(const Layout& layout, int cells, int medium);

}  // namespace wavebound
