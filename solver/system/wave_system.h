#pragma once

#include <list>

#include "solver/fem/assembly.h"
#include "solver/fem/embedding.h"
#include "solver/linear/linear_solver.h"
#include "solver/system/driven_walls.h"
#include "solver/system/nodal_damping.h"
#include "solver/system/run_mesh.h"

namespace wavebound {

class WaveSystem;
using SystemPtr = std::shared_ptr<WaveSystem>;

/// Something kept for each system, for as long as that system is in use.
template <class T>
class PerSystem {
 public:
  /// The entry of this system, made from the arguments if there is none yet.
  template <class... Arguments>
  T& get(const SystemPtr& system, Arguments&&... arguments) {
    entries_.remove_if([](const Entry& entry) { return entry.system.expired(); });
    for (Entry& entry : entries_) {
      if (entry.system.lock() == system) return *entry.value;
    }
    entries_.push_back({system, std::make_unique<T>(std::forward<Arguments>(arguments)...)});
    return *entries_.back().value;
  }

 private:
  struct Entry {
    std::weak_ptr<WaveSystem> system;
    std::unique_ptr<T> value;
  };
  std::list<Entry> entries_;
};

/// The equation in one finite element space, M U″ + C U′ + K U = F(t). It knows no scheme.
/// Overlays need no matrices, so those are made on demand.
class WaveSystem {
 public:
  WaveSystem(std::shared_ptr<RunMesh> on, int degree);

  const std::shared_ptr<RunMesh> mesh;
  const Space space;
  const OpenWallForm openWalls;
  const DrivenWalls driven;

  Workers& workers() const { return mesh->setting.workers; }
  /// Whether C is not zero.
  bool absorbs() const { return !mesh->damping.zero() || !openWalls.entries().empty(); }

  const Matrices& matrices();
  /// Whether a source or a wall can put energy in.
  bool isForced() const { return mesh->layout.driven() || mesh->setting.data.f.constant() != 0.0; }

  /// It leaves the held unknowns alone, while the second solves for them too.
  LinearSolver& massSolver();
  LinearSolver& wholeMassSolver();
  Lifting& lifting();
  const NodalDamping& nodalDamping();

  /// F = ⟨f, φᵢ⟩ + ∫gφᵢ, for any sum of the source's values.
  void load(const DataSum& f, const WallData& g, Vector& result);

  /// U″ = M⁻¹(F − C v − K u), with these held values or else 0.
  Vector acceleration(const Vector& load, const Vector& u, const Vector& v,
                      std::span<const double> held = {});

  /// What a load, which holds the walls' g, and the force that holds the driven nodes do to a solution.
  struct Forcing {
    double power = 0;    ///< the rate at which they put energy in
    double ofWalls = 0;  ///< what the driven walls add to a(U, U) = ⟨r, U⟩ − B(V, U)
  };
  Forcing forcing(const Vector& load, const WallData& g, const Vector& u, const Vector& v, const Vector& z);

  /// A function of a system on a coarser mesh, in this one's basis.
  Vector lift(const SystemPtr& coarse, const Vector& values);
  /// The L² projection of a function of this system to one on a coarser mesh, with the held values given.
  Vector project(const Vector& values, const SystemPtr& coarse, const WallData& held);
  const Embedding& embedding(const SystemPtr& coarse);

 private:
  void loadSource(const DataSum& f, Vector& result);

  std::optional<Matrices> matrices_;
  std::optional<LinearSolver> massSolver_, wholeMassSolver_;
  std::optional<Lifting> lifting_;
  std::optional<NodalDamping> nodalDamping_;
  std::vector<Vector> shapeLoads_;  ///< of a separated source
  PerSystem<Embedding> embeddings_;
};

/// Hands out the systems of a run, so that equal meshes have one system.
class SystemStore {
 public:
  explicit SystemStore(const Setting& setting) : setting_(setting) {}

  /// `mesh` may give the cut's mesh, where the caller has it already.
  SystemPtr find(const Cut& cut, const std::function<Mesh()>& mesh = {});
  SystemPtr overlay(const SystemPtr& a, const SystemPtr& b);

 private:
  const Setting& setting_;
  std::list<std::weak_ptr<WaveSystem>> systems_;
};

}  // namespace wavebound
