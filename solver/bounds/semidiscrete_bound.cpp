#include "solver/bounds/semidiscrete_bound.h"

#include "solver/bounds/absorption.h"

namespace wavebound {
namespace {

class SemidiscreteBound final : public Bound {
 public:
  explicit SemidiscreteBound(const Integrator& integrator) : integrator_(integrator) {}

  /// δ₁ = max b over the nodes, and δ₂ = ∫d dt by trapezoids.
  void add(const StepMeasures& measures, HistoryRow& row, Maps& maps) override {
    using enum Quantity;
    const double d = measures.estimates.d.root();
    row[delta1] = std::max(row[delta1], measures.estimates.b.root());
    row[delta2] += measures.span.k * (d + std::exchange(dBefore_, d)) / 2;
    row[sigma] = row[delta1] + row[delta2];
    row[initial] = measures.initial.ofPaper();
    // The drag is taken with U_t itself, so U does not drift.
    absorption_.add(integrator_.step(), measures, {}, 0, row, maps);
    for (const Quantity ofSteps : {eta1_1, eta1_2, eta1, eta2, eta3, eta4, theta, oscillation})
      row[ofSteps] = 0;
  }

 private:
  const Integrator& integrator_;
  AbsorptionTerm absorption_;
  double dBefore_ = 0;
};

}  // namespace

std::unique_ptr<Bound> makeSemidiscreteBound(const Integrator& integrator) {
  return std::make_unique<SemidiscreteBound>(integrator);
}

}  // namespace wavebound
