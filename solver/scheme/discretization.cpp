#include "solver/scheme/discretization.h"

#include "solver/mesh/forest.h"

namespace wavebound {

Discretization::Discretization(const Setting& common, Cut cells, std::shared_ptr<const Mesh> geometry)
    : setting(common),
      cut(std::move(cells)),
      mesh(std::move(geometry)),
      opposite(oppositeSides(*mesh)),
      quadrature(mesh, setting.ruleDegree, setting.workers),
      space(quadrature, opposite, setting.degree),
      a(setting.data.a, quadrature),
      source(setting, space) {}

const Matrices& Discretization::matrices() {
  if (!matrices_) matrices_ = assemble(space, a);
  return *matrices_;
}

LinearSolver& Discretization::massSolver() {
  if (!massSolver_) massSolver_.emplace(matrices().mass, setting.workers);
  return *massSolver_;
}

Vector Discretization::acceleration(const Vector& load, const Vector& u) {
  Vector force;
  subtractProduct(load, matrices().stiffness, u, force, setting.workers);
  return massSolver().solve(force);
}

const Embedding& Discretization::embedding(const MeshPtr& coarse) {
  return embeddings_.get(coarse, coarse->space, coarse->cut, space, cut);
}

Vector Discretization::lift(const MeshPtr& coarse, const Vector& values) {
  return coarse.get() == this ? values : embedding(coarse).lift(values);
}

Vector Discretization::project(const Vector& values, const MeshPtr& coarse) {
  if (coarse.get() == this) return values;
  Vector products = embedding(coarse).restrictLoad(load({space, &values}, space));
  for (double& product : products) product = -product;  // a Field subtracts its discrete part
  return coarse->massSolver().solve(products);
}

MeshPtr MeshStore::find(const Cut& cut, const std::function<Mesh()>& mesh) {
  meshes_.remove_if([](const auto& known) { return known.expired(); });
  for (const auto& known : meshes_) {
    if (MeshPtr candidate = known.lock(); candidate->cut == cut) return candidate;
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
  MeshPtr made = std::make_shared<Discretization>(setting_, cut, std::move(geometry));
  meshes_.push_back(made);
  return made;
}

MeshPtr MeshStore::overlay(const MeshPtr& a, const MeshPtr& b) {
  return a == b ? a : find(wavebound::overlay(a->cut, b->cut));
}

}  // namespace wavebound
