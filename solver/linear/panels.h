#pragma once

#include "solver/linear/elimination.h"
#include "solver/linear/front.h"

/// How the factors lie in memory. Back-substitution is bound by reading them, so they lie in the order of
/// their use, without gaps. A supernode is cut into panels of up to eight columns. A panel holds its triangle
/// row by row, with 1/D on the diagonal, and then the rows below in packs: a pack of each column in turn.
namespace wavebound::panels {

/// The last pack of a panel may be short, so up to this many numbers are read past the end of the factors.
constexpr int overhang = simd::lanes;

/// Writes the eliminated columns of a front, and returns their end.
template <class Scalar>
Scalar* write(const Front<Scalar>& front, int columns, Scalar* to);

/// x ← L⁻¹x on one part, for `count` vectors in its local numbers that follow each other.
template <class Scalar>
void substituteForwards(const Elimination::Part& part, const Scalar* factors, Scalar* x, int count);

/// x ← L⁻ᵀD⁻¹x likewise, once the border holds the solution.
template <class Scalar>
void substituteBackwards(const Elimination::Part& part, const Scalar* factors, Scalar* x, int count);

}  // namespace wavebound::panels
