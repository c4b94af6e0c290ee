#include "solver/enclosure/cell_coefficients.h"

#include "solver/guarantee/coefficients.h"

namespace wavebound {

std::vector<int> cellsOfMedium(const Layout& layout, int cells, int medium) {
  std::vector<int> found;
  for (int cell = 0; cell < cells; ++cell) {
    if (layout.medium(cell) == medium) found.push_back(cell);
  }
  return found;
}

CellCoefficients::CellCoefficients(const RunMesh& mesh) : ranges(mesh.cells()), rough(mesh.cells()) {
  const Setting& setting = mesh.setting;
  for (int medium = 0; medium < std::ssize(setting.a.pieces); ++medium) {
    const auto& [a, key] = setting.a.pieces[medium];
    const std::vector<int> cells = cellsOfMedium(mesh.layout, mesh.cells(), medium);
    if (cells.empty()) continue;
    const std::vector<int> roots = cellsOfMedium(setting.layout, setting.base->cellCount(), medium);
    const double alpha = boundCoefficient(key, a, *setting.base, roots, setting.workers.stop()).least;
    least = std::min(least, alpha);
    const auto set = [&](int cell, Interval range) {
      ranges[cell] = {std::fmax(range.low, alpha), range.high};
    };
    const std::vector<Interval> found = rangesOnCells(a, *mesh.geometry, cells);
    for (std::size_t i = 0; i < cells.size(); ++i) set(cells[i], found[i]);
    for (const RoughCell& one : cellsWithJumps(a, *mesh.geometry, cells)) {
      // Without a finite range, the cell is left to the search for what the samples miss.
      if (!std::isfinite(one.values.high)) continue;
      rough[one.cell] = 1;
      set(one.cell, one.values);
    }
  }
}

}  // namespace wavebound
