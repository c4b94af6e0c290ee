#include "solver/scheme/drag.h"

#include <numeric>

namespace wavebound {

Drag::Nodal::Nodal(const WaveSystem& system) : values(system.space.zero()) {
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

  const Vector& c = nodal_.get(problem.system, system).values;
  z_.resize(z.size());
  system.workers().forEachPack(std::ssize(z), rowChunk, [&]<class Pack>(int i) {
    simd::store(&z_[i], simd::load<Pack>(&z[i]) + simd::load<Pack>(&c[i]) * simd::load<Pack>(&velocity[i]));
  });
  const Space& space = system.space;
  const Quadrature& quadrature = space.quadrature();
  if (rest_.size() != damping.values().size()) rest_ = damping.values();
  space.withCounts([&](auto nodes, auto points) {
    system.workers().forEachPack(quadrature.cells(), quadrature.chunk(), [&]<class Pack>(int cell) {
      Space::Local<Pack> v, cv;
      space.gather(velocity, cell, nodes, v);
      space.gather(c, cell, nodes, cv);
      for (int i = 0; i < nodes; ++i) cv[i] *= v[i];
      for (int q = 0; q < points; ++q) {
        const double* basis = space.basis(q, nodes);
        rest_.store(
            cell, q,
            contract(basis, cv, nodes) - damping.values().load<Pack>(cell, q) * contract(basis, v, nodes));
      }
    });
  });
  problem.f.add(1, rest_);
  return problem;
}

}  // namespace wavebound
