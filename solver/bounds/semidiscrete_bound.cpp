#include "solver/bounds/semidiscrete_bound.h"

namespace wavebound {
namespace {

class SemidiscreteBound final : public Bound {
 public:
  /// δ₁ = max b over the nodes, and δ₂ = ∫d dt by trapezoids.
  void add(const StepMeasures& measures, HistoryRow& row, Maps& /*maps*/) override {
    using enum Quantity;
    const double d = measures.estimates.d.root();
    row[delta1] = std::max(row[delta1], measures.estimates.b.root());
    row[delta2] += measures.span.k * (d + std::exchange(dBefore_, d)) / 2;
    row[sigma] = row[delta1] + row[delta2];
    row[initial] = measures.initial.ofPaper();
  }

 private:
  double dBefore_ = 0;
};

}  // namespace

std::unique_ptr<Bound> makeSemidiscreteBound() { return std::make_unique<SemidiscreteBound>(); }

}  // namespace wavebound
