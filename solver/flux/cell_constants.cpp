#include "solver/flux/cell_constants.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "solver/fem/walls.h"
#include "solver/guarantee/coefficients.h"

namespace wavebound {

double referenceProjectionConstant(int degree) {
  constexpr std::array upperBounds{0.139, 0.0961, 0.0768, 0.063};
  return upperBounds.at(std::min<std::size_t>(degree, upperBounds.size()) - 1);
}

double projectionConstant(const Mesh& mesh, int cell, int degree, double leastA) {
  double q = 0;
  for (int side = 0; side < 3; ++side)
    q += dot(sideVector(mesh, cell, side), sideVector(mesh, cell, side)) / 3;
  const double flatness = cellArea(mesh, cell) / q;
  const double squaredStretch = q * (1 + std::sqrt(std::max(0.0, 1 - 16 * flatness * flatness / 3)));
  return referenceProjectionConstant(degree) * std::sqrt(squaredStretch / leastA);
}

double traceConstant(const Mesh& mesh, int cell, int side, double leastA) {
  using std::numbers::pi;
  return cellDiameter(mesh, cell) / pi *
         std::sqrt(sideLength(mesh, cell, side) / cellArea(mesh, cell) * (1 + pi) / leastA);
}

std::vector<Interval> rangesOnCells(const MediumFormulas& formulas, const Mesh& mesh, const Layout& layout,
                                    double least) {
  std::vector<Interval> ranges(mesh.cellCount());
  for (const auto& [medium, cells] : cellsByMedium(layout)) {
    const std::vector<Interval> found = rangesOnCells(formulas.pieces[medium].formula, mesh, cells);
    for (std::size_t i = 0; i < found.size(); ++i)
      ranges[cells.empty() ? i : cells[i]] = {std::fmax(found[i].low, least), found[i].high};
  }
  return ranges;
}

}  // namespace wavebound
