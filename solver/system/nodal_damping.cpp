#include "solver/system/nodal_damping.h"

#include <numeric>

#include "solver/system/wave_system.h"

namespace wavebound {
namespace {

Vector dampingAtUnknowns(const WaveSystem& system) {
  Vector values = system.space.zero();
  const Element& element = system.space.element();
  std::vector<int> cells(system.mesh->cells());
  std::iota(cells.begin(), cells.end(), 0);
  std::vector<Point> places(element.size());
  for (int i = 0; i < element.size(); ++i) places[i] = element.nodePosition(i);
  const std::vector<double> found = system.mesh->damping.at(cells, places);
  // The mean over the cells that meet at a node, where c may jump.
  std::vector<int> counts(values.size());
  for (const int cell : cells) {
    for (int i = 0; i < element.size(); ++i) {
      const int unknown = system.space.cellUnknowns()(cell, i);
      values[unknown] += (found[cell * places.size() + i] - values[unknown]) / ++counts[unknown];
    }
  }
  return values;
}

/// Whether c has one value at all of a cell's quadrature points and unknowns, so that I(cV) = cV there.
bool levelIn(int cell, const WaveSystem& system, const Vector& atUnknowns) {
  const Space& space = system.space;
  const Coefficient& damping = system.mesh->damping;
  const double c = damping.at(cell, 0);
  for (int q = 1; q < space.quadrature().points(); ++q) {
    if (damping.at(cell, q) != c) return false;
  }
  for (int i = 0; i < space.element().size(); ++i) {
    const int unknown = space.cellUnknowns()(cell, i);
    if (unknown < space.unknowns() && atUnknowns[unknown] != c) return false;
  }
  return true;
}

}  // namespace

NodalDamping::NodalDamping(const WaveSystem& system)
    : values(dampingAtUnknowns(system)), varying(system.mesh->cells()) {
  for (int cell = 0; cell < system.mesh->cells(); ++cell) {
    if (levelIn(cell, system, values)) continue;
    varying.include(cell);
    ++system.mesh->setting.effort.draggedCells;
  }
}

}  // namespace wavebound
