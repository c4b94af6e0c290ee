#include "solver/scheme/drag.h"

#include <numeric>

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

Drag::Split::Split(const WaveSystem& system)
    : c(dampingAtUnknowns(system)),
      support(system.mesh->cells()),
      rest(system.mesh->cells(), system.space.quadrature().points()) {
  for (int cell = 0; cell < system.mesh->cells(); ++cell) {
    if (levelIn(cell, system, c)) continue;
    support.include(cell);
    ++system.mesh->setting.effort.draggedCells;
  }
}

EllipticProblem Drag::addTo(EllipticProblem problem) {
  const WaveSystem& system = *problem.system;
  const Coefficient& damping = system.mesh->damping;
  if (damping.zero()) return problem;
  const Vector& velocity = *problem.velocity;
  const Vector& z = *problem.z;
  problem.z = &z_;
  if (damping.constant()) {
    setCombination(z_, 1, z, damping.least(), velocity, system.workers());
    return problem;
  }

  Split& split = split_.get(problem.system, system);
  const Vector& c = split.c;
  z_.resize(z.size());
  system.workers().forEachPack(std::ssize(z), rowChunk, [&]<class Pack>(int i) {
    simd::store(&z_[i], simd::load<Pack>(&z[i]) + simd::load<Pack>(&c[i]) * simd::load<Pack>(&velocity[i]));
  });
  const Space& space = system.space;
  const Quadrature& quadrature = space.quadrature();
  space.withCounts([&](auto nodes, auto points) {
    system.workers().forEachPack(quadrature.cells(), quadrature.chunk(), [&]<class Pack>(int cell) {
      if (!split.support.contains(cell)) return;
      Space::Local<Pack> v, cv;
      space.gather(velocity, cell, nodes, v);
      space.gather(c, cell, nodes, cv);
      for (int i = 0; i < nodes; ++i) cv[i] *= v[i];
      for (int q = 0; q < points; ++q) {
        const double* basis = space.basis(q, nodes);
        split.rest.store(
            cell, q,
            contract(basis, cv, nodes) - damping.values().load<Pack>(cell, q) * contract(basis, v, nodes));
      }
    });
  });
  problem.f.add(1, split.rest, &split.support);
  return problem;
}

}  // namespace wavebound
