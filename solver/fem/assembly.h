#pragma once

#include "solver/fem/difference.h"
#include "solver/fem/walls.h"
#include "solver/linear/sparse_matrix.h"

namespace wavebound {

/// M = ⟨φⱼ, φᵢ⟩, C = ⟨cφⱼ, φᵢ⟩ + B(φⱼ, φᵢ) and K = ⟨a∇φⱼ, ∇φᵢ⟩, on one pattern.
struct Matrices {
  SparseMatrix mass;
  SparseMatrix stiffness;
  std::optional<SparseMatrix> damping;  ///< none without damping and open walls
};

Matrices assemble(const Space& space, const Coefficient& a, const Coefficient& damping,
                  const OpenWallForm& openWalls);

/// result = a·x + b·y
void setCombination(Vector& result, double a, const Vector& x, double b, const Vector& y, Workers& workers);

/// vᵀAv
double quadraticForm(const SparseMatrix& a, const Vector& v, Workers& workers);

/// a(v, v) = ‖√a ∇v‖², cell by cell.
Squares squaredEnergyNorm(const Space& space, const Coefficient& a, const Vector& v);

/// ‖√c·field‖², for a field that has a discrete part.
Squares squaredNorm(const Difference& field, const Coefficient& c, PerCell shares);

/// ⟨a∇v, ∇φᵢ⟩ for a function v with the given derivatives.
Vector stiffnessLoad(const Space& space, const Coefficient& a, const Samples& dx, const Samples& dy);

}  // namespace wavebound
