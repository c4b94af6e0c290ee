#include "solver/system/wave_system.h"

#include "solver/mesh/forest.h"

namespace wavebound {

WaveSystem::WaveSystem(std::shared_ptr<RunMesh> on, int degree)
    : mesh(std::move(on)),
      space(mesh->quadrature, mesh->opposite, mesh->layout, degree),
      openWalls(space, mesh->a, mesh->wallSides),
      driven(*mesh, space) {}

const Matrices& WaveSystem::matrices() {
  if (!matrices_) matrices_ = assemble(space, mesh->a, mesh->damping, openWalls);
  return *matrices_;
}

LinearSolver& WaveSystem::massSolver() {
  if (!massSolver_) massSolver_.emplace(matrices().mass, workers(), space.held());
  return *massSolver_;
}

const NodalDamping& WaveSystem::nodalDamping() {
  if (!nodalDamping_) nodalDamping_.emplace(*this);
  return *nodalDamping_;
}

LinearSolver& WaveSystem::wholeMassSolver() {
  if (space.held() == 0) return massSolver();
  if (!wholeMassSolver_) wholeMassSolver_.emplace(matrices().mass, workers());
  return *wholeMassSolver_;
}

Lifting& WaveSystem::lifting() {
  if (!lifting_) lifting_.emplace(space, massSolver());
  return *lifting_;
}

void WaveSystem::load(const DataSum& f, const WallData& g, Vector& result) {
  loadSource(f, result);
  driven.addLoad(g, result);
}

void WaveSystem::loadSource(const DataSum& f, Vector& result) {
  const Source& source = mesh->source;
  if (!source.separated()) return wavebound::load({space, nullptr, f}, space, result);
  std::array<double, DataSum::capacity> weights{};
  for (std::size_t term = 0; term < source.shapes().size(); ++term) {
    const Samples& shape = source.shapes()[term];
    if (term == shapeLoads_.size())
      shapeLoads_.push_back(wavebound::load({space, nullptr, dataOf(shape)}, space));
    weights[term] = f.weightOf(shape);
  }
  result.resize(vectorLength(space.unknowns()));
  workers().forEachPack(vectorLength(space.unknowns()), rowChunk, [&]<class Pack>(int i) {
    Pack total{};
    for (std::size_t term = 0; term < shapeLoads_.size(); ++term)
      total += weights[term] * simd::load<Pack>(&shapeLoads_[term][i]);
    simd::store(&result[i], total);
  });
}

Vector WaveSystem::acceleration(const Vector& load, const Vector& u, const Vector& v,
                                std::span<const double> held) {
  Vector force;
  subtractProduct(load, matrices().stiffness, u, force, workers());
  if (absorbs()) subtractProduct(force, *matrices().damping, v, force, workers());
  return massSolver().solve(force, held);
}

WaveSystem::Forcing WaveSystem::forcing(const Vector& load, const WallData& g, const Vector& u,
                                        const Vector& v, const Vector& z) {
  Forcing total;
  if (driven.pushes() || mesh->setting.data.f.constant() != 0.0) {
    total.power =
        workers().sumPacks<1>(space.unknowns(), rowChunk, [&]<class Pack>(int i, std::array<Pack, 1>& sums) {
          sums[0] += simd::load<Pack>(&load[i]) * simd::load<Pack>(&v[i]);
        })[0];
  }
  const Matrices& all = matrices();
  for (int row = space.firstHeld(); row < space.unknowns(); ++row) {
    double reaction = -load[row];
    all.mass.pattern->forEachEntry(row, [&](int column, std::size_t slot) {
      reaction += all.mass.values[slot] * z[column] + all.stiffness.values[slot] * u[column];
      if (all.damping) reaction += all.damping->values[slot] * v[column];
    });
    total.power += reaction * v[row];
    total.ofWalls += reaction * u[row];
  }
  if (driven.pushes())
    driven.forEachLoad(driven.pushing(g),
                       [&](int unknown, double part) { total.ofWalls += part * u[unknown]; });
  return total;
}

const Embedding& WaveSystem::embedding(const SystemPtr& coarse) {
  return embeddings_.get(coarse, coarse->space, coarse->mesh->cut, space, mesh->cut);
}

Vector WaveSystem::lift(const SystemPtr& coarse, const Vector& values) {
  return coarse.get() == this ? values : embedding(coarse).lift(values);
}

Vector WaveSystem::project(const Vector& values, const SystemPtr& coarse, const WallData& held) {
  if (coarse.get() == this && space.held() == 0) return values;
  Vector products = wavebound::load({space, &values}, space);
  if (coarse.get() != this) products = embedding(coarse).restrictLoad(products);
  for (double& product : products) product = -product;  // a Difference subtracts its discrete part
  return coarse->massSolver().solve(products, coarse->driven.held(held));
}

SystemPtr SystemStore::find(const Cut& cut, const std::function<Mesh()>& mesh) {
  systems_.remove_if([](const auto& known) { return known.expired(); });
  for (const auto& known : systems_) {
    if (SystemPtr candidate = known.lock(); candidate->mesh->cut == cut) return candidate;
  }
  std::shared_ptr<const Mesh> geometry = setting_.base;
  if (static_cast<int>(cut.size()) > setting_.base->cellCount()) {
    const auto bisect = [&] {
      Forest forest(*setting_.base);
      forest.refineTo(cut);
      return forest.mesh();
    };
    geometry = std::make_shared<const Mesh>(mesh ? mesh() : bisect());
  }
  SystemPtr made = std::make_shared<WaveSystem>(std::make_shared<RunMesh>(setting_, cut, std::move(geometry)),
                                                setting_.degree);
  systems_.push_back(made);
  return made;
}

SystemPtr SystemStore::overlay(const SystemPtr& a, const SystemPtr& b) {
  return a == b ? a : find(wavebound::overlay(a->mesh->cut, b->mesh->cut));
}

}  // namespace wavebound
