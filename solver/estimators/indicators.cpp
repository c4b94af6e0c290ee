#include "solver/estimators/indicators.h"

namespace wavebound {

ResidualWeights::ResidualWeights(const RunMesh& mesh)
    : table_(mesh.cells(), firstSideRow + 2 * mesh.geometry->cornersPerCell()) {
  const Mesh& cells = *mesh.geometry;
  const int sides = cells.cornersPerCell();
  mesh.setting.workers.forEach(cells.cellCount(), mesh.quadrature.chunk(), [&](int begin, int end) {
    for (int cell = begin; cell < end; ++cell) {
      const double h = cellDiameter(cells, cell);
      InterpolationConstants c{};
      if (sides == 3)
        c = interpolationConstants({cells.corner(cell, 0), cells.corner(cell, 1), cells.corner(cell, 2)});
      table_(cell, h4Row) = h * h * h * h;
      table_(cell, c0Row) = c.c0;
      table_(cell, jumpConstantRow) = jumpConstant(c, h);
      for (int side = 0; side < sides; ++side) {
        if (mesh.onFixedWall(cell * sides + side)) continue;
        const double edge = sideLength(cells, cell, side);
        table_(cell, firstSideRow + 2 * side) = edge * edge * edge / 2;
        table_(cell, firstSideRow + 2 * side + 1) = traceWeight(cells, cell, side);
      }
    }
  });
}

}  // namespace wavebound
