#include "solver/estimators/residual_weights.h"

namespace wavebound {

CellArray<double> tabulateResidualWeights(const Discretization& mesh) {
  const Mesh& cells = *mesh.mesh;
  const int sides = cells.cornersPerCell();
  CellArray<double> weights(cells.cellCount(), 2 + 2 * sides);
  mesh.setting.workers.forEach(cells.cellCount(), mesh.quadrature.chunk(), [&](int begin, int end) {
    for (int cell = begin; cell < end; ++cell) {
      const double h = cellDiameter(cells, cell);
      InterpolationConstants c{};
      if (sides == 3)
        c = interpolationConstants({cells.corner(cell, 0), cells.corner(cell, 1), cells.corner(cell, 2)});
      weights(cell, 0) = h * h * h * h;
      weights(cell, 1) = c.c0;
      for (int side = 0; side < sides; ++side) {
        if (mesh.opposite[cell * sides + side] < 0) continue;
        const double edge = sideLength(cells, cell, side);
        weights(cell, 2 + 2 * side) = edge * edge * edge / 2;
        weights(cell, 3 + 2 * side) = jumpConstant(c, h) * traceWeight(cells, cell, side);
      }
    }
  });
  return weights;
}

}  // namespace wavebound
