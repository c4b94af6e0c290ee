#pragma once

#include "solver/enclosure/equilibration.h"
#include "solver/enclosure/radius.h"
#include "solver/linear/factorisation.h"

namespace wavebound {

/// A choice of Z(0) and V(0), with what it leaves in the radius.
struct CompanionStart {
  Vector z, v;
  StartTerms terms;
  std::vector<double> cells;       ///< each cell's share of the displacement and the flux
  std::vector<double> imbalances;  ///< as in FluxGaps
};

/// Makes the companion's initial values.
class Starter {
 public:
  Starter(WaveSystem& system, std::shared_ptr<const Elimination> elimination, Equilibration& equilibration);

  /// The L² projections of u₀ and of u₁ − c(Z(0) − u₀).
  CompanionStart projected();

  /// The same without the frequencies above `cutoff`. Steps cannot follow those, so they would add to the
  /// radius again and again, while leaving them out is paid for once. `loads` are those of a first step of
  /// length k.
  CompanionStart filtered(const CompanionStart& projections, double cutoff, const StageVector* loads,
                          double k);

 private:
  /// At the quadrature points: Z − u₀ as the first stage, and V + c(Z − u₀) − u₁ as the second.
  StageVector misfits(const Vector& z, const Vector& v) const;
  Factorisation<double> factorised(SparseMatrix matrix) const;
  CompanionStart measured(Vector z, Vector v);

  WaveSystem& system_;
  std::shared_ptr<const Elimination> elimination_;
  Equilibration& equilibration_;
  StageSpace space_;
  Samples u0_, u1_;
};

}  // namespace wavebound
