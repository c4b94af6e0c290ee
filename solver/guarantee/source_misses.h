#pragma once

#include "solver/fem/sampled_function.h"
#include "solver/guarantee/ledger.h"

namespace wavebound {

/// Enters what quadrature misses of f on one mesh, step by step.
class SourceMisses {
 public:
  virtual ~SourceMisses() = default;

  /// Returns the most that the miss in time can come to. The effect of all steps so far need not be searched
  /// below `negligible`.
  virtual double enterStep(double negligible) = 0;

  /// Adds to the cells' shares what the ledger's do not hold yet.
  virtual void spread(std::vector<double>& /*cells*/) const {}
};

/// Of Σ S(x, y)·τ(t), term by term.
std::unique_ptr<SourceMisses> separatedMisses(Ledger& ledger, const std::vector<SeparatedTerm>& terms);

/// Of any source. The mesh is expected to last for so many steps.
std::unique_ptr<SourceMisses> jointMisses(Ledger& ledger, const Formula& f, int life);

}  // namespace wavebound
