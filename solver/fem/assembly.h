#pragma once

#include "solver/fem/coefficient.h"
#include "solver/fem/space.h"
#include "solver/linear/sparse_matrix.h"

namespace wavebound {

/// M = ⟨φⱼ, φᵢ⟩ and K = ⟨a∇φⱼ, ∇φᵢ⟩, on one pattern.
struct Matrices {
  SparseMatrix mass;
  SparseMatrix stiffness;
};

Matrices assemble(const Space& space, const Coefficient& a);

/// ⟨a∇v, ∇φᵢ⟩ for a function v with the given derivatives.
Vector stiffnessLoad(const Space& space, const Coefficient& a, const Samples& dx, const Samples& dy);

}  // namespace wavebound
