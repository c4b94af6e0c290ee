#pragma once

#include <list>

#include "solver/fem/assembly.h"
#include "solver/fem/embedding.h"
#include "solver/linear/linear_solver.h"
#include "solver/scheme/source.h"

namespace wavebound {

class Discretization;
using MeshPtr = std::shared_ptr<Discretization>;

/// Something kept for each mesh, for as long as that mesh is in use.
template <class T>
class PerMesh {
 public:
  /// The entry of this mesh, made from the arguments if there is none yet.
  template <class... Arguments>
  T& get(const MeshPtr& mesh, Arguments&&... arguments) {
    entries_.remove_if([](const Entry& entry) { return entry.mesh.expired(); });
    for (Entry& entry : entries_) {
      if (entry.mesh.lock() == mesh) return *entry.value;
    }
    entries_.push_back({mesh, std::make_unique<T>(std::forward<Arguments>(arguments)...)});
    return *entries_.back().value;
  }

 private:
  struct Entry {
    std::weak_ptr<Discretization> mesh;
    std::unique_ptr<T> value;
  };
  std::list<Entry> entries_;
};

/// A mesh with its space and the data on it. Overlays need no matrices, so those are made on demand.
class Discretization {
 public:
  Discretization(const Setting& common, Cut cells, std::shared_ptr<const Mesh> geometry);

  const Setting& setting;
  const Cut cut;
  const std::shared_ptr<const Mesh> mesh;
  const std::vector<int> opposite;
  const Quadrature quadrature;
  const Space space;
  const Coefficient a;
  Source source;

  const Matrices& matrices();
  LinearSolver& massSolver();

  /// Πf − A·u, from the load ⟨f, φᵢ⟩.
  Vector acceleration(const Vector& load, const Vector& u);

  /// A function on a coarser mesh, in this mesh's basis.
  Vector lift(const MeshPtr& coarse, const Vector& values);

  /// The L² projection of a function on this mesh to a coarser one.
  Vector project(const Vector& values, const MeshPtr& coarse);

 private:
  const Embedding& embedding(const MeshPtr& coarse);

  std::optional<Matrices> matrices_;
  std::optional<LinearSolver> massSolver_;
  PerMesh<Embedding> embeddings_;
};

/// Hands out the meshes of a run, so that equal meshes are one object.
class MeshStore {
 public:
  explicit MeshStore(const Setting& setting) : setting_(setting) {}

  /// `mesh` may give the cut's mesh, where the caller has it already.
  MeshPtr find(const Cut& cut, const std::function<Mesh()>& mesh = {});
  MeshPtr overlay(const MeshPtr& a, const MeshPtr& b);

 private:
  const Setting& setting_;
  std::list<std::weak_ptr<Discretization>> meshes_;
};

}  // namespace wavebound
