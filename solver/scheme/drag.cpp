#include "solver/scheme/drag.h"

namespace wavebound {

EllipticProblem Drag::addTo(EllipticProblem problem) {
  WaveSystem& system = *problem.system;
  const Coefficient& damping = system.mesh->damping;
  if (damping.zero()) return problem;
  const Vector& velocity = *problem.velocity;
  const Vector& z = *problem.z;
  problem.z = &z_;
  if (damping.constant()) {
    setCombination(z_, 1, z, damping.least(), velocity, system.workers());
    return problem;
  }

  const NodalDamping& nodal = system.nodalDamping();
  const Vector& c = nodal.values;
  z_.resize(z.size());
  system.workers().forEachPack(std::ssize(z), rowChunk, [&]<class Pack>(int i) {
    simd::store(&z_[i], simd::load<Pack>(&z[i]) + simd::load<Pack>(&c[i]) * simd::load<Pack>(&velocity[i]));
  });
  const Space& space = system.space;
  const Quadrature& quadrature = space.quadrature();
  Samples& rest = rest_.get(problem.system, quadrature.cells(), quadrature.points());
  space.withCounts([&](auto nodes, auto points) {
    system.workers().forEachPack(quadrature.cells(), quadrature.chunk(), [&]<class Pack>(int cell) {
      if (!nodal.varying.contains(cell)) return;
      Space::Local<Pack> v, cv;
      space.gather(velocity, cell, nodes, v);
      space.gather(c, cell, nodes, cv);
      for (int i = 0; i < nodes; ++i) cv[i] *= v[i];
      for (int q = 0; q < points; ++q) {
        const double* basis = space.basis(q, nodes);
        rest.store(
            cell, q,
            contract(basis, cv, nodes) - damping.values().load<Pack>(cell, q) * contract(basis, v, nodes));
      }
    });
  });
  problem.f.add(1, rest, &nodal.varying);
  if (system.mesh->setting.estimator.byFlux) {
    system_ = problem.system;
    velocity_ = velocity;
  }
  return problem;
}

DataSum Drag::restOn(const SystemPtr& system) {
  if (!system_) return {};
  if (system == system_) return dataOf(rest_.get(system));
  Vector interpolant = velocity_;
  for (std::size_t i = 0; i < interpolant.size(); ++i) interpolant[i] *= system_->nodalDamping().values[i];
  interpolant = system->lift(system_, interpolant);
  const Vector velocity = system->lift(system_, velocity_);
  // A Difference subtracts its discrete part.
  const Samples lessInterpolant = sample({system->space, &interpolant});
  finerRest_ = sample({system->space, &velocity});
  const double* c = system->mesh->damping.values().data();
  for (std::size_t i = 0; i < finerRest_.size(); ++i)
    finerRest_.data()[i] = c[i] * finerRest_.data()[i] - lessInterpolant.data()[i];
  return dataOf(finerRest_);
}

}  // namespace wavebound
