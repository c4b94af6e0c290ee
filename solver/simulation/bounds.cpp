#include "solver/simulation/bounds.h"

#include <numbers>

#include "solver/simulation/terms.h"

namespace wavebound {

using enum Quantity;
using std::numbers::pi;

HistoryRow Bounds::add(const Step& current, const Estimates& estimates, const Constants& constants) {
  const TimeSpan& span = current.span;
  if (span.n == 0) start(estimates);
  scheme_ == Scheme::implicit ? addImplicit(span, estimates, constants) : addSemidiscrete(span, estimates);
  lastB_ = estimates.b.root();
  lastD_ = estimates.d.root();

  row_.meshChanged = !current.coarsening.empty();
  row_[step] = span.n;
  row_[t] = span.t;
  row_[k] = span.k;
  row_[dofs] = current.value.mesh->space.unknowns();
  row_[cells] = current.value.mesh->quadrature.cells();
  row_[norm] = estimates.norm;
  row_[energy] = estimates.energy;
  row_[residual] = estimates.residual;
  row_[residualDt] = estimates.residualDt;
  if (estimates.error) {
    row_[error] = estimates.error->root();
    row_[errorMax] = std::fmax(row_[errorMax], row_[error]);
  }

  const double poincare = std::sqrt(constants.cOmega / constants.alpha);
  row_[initial] = std::numbers::sqrt2 * (firstB_ + errorOfU_) +
                  std::min(2 * span.t, std::numbers::sqrt2 * poincare) * errorOfV_;
  row_[bound] = 0;
  for (const Term& part : terms()) {
    if (part.weightInBound > 0) row_[bound] += part.weightInBound * row_[part.quantity];
  }
  row_[boundSharp] = row_[sigma] + row_[theta] + firstB_ + errorOfU_ + std::min(span.t, poincare) * errorOfV_;
  return row_;
}

void Bounds::start(const Estimates& estimates) {
  for (const Quantity sum : {eta1_1, eta1_2, eta1, eta2, eta3, eta4, delta1, delta2, sigma, theta})
    row_[sum] = 0;
  firstB_ = estimates.b.root();
}

// Definition 4.5 and Theorem 5.4; docs/sharp-bound.md for σ and θ.
void Bounds::addImplicit(const TimeSpan& span, const Estimates& estimates, const Constants& constants) {
  const TimeEstimates& time = estimates.time;
  const double b = estimates.b.root();
  const double d = estimates.d.root();
  const double o = constants.cOmega / constants.alpha * time.oscillation;
  const double p = constants.cOmega / constants.alpha * time.oscillationRate;

  projectionChanges_ += time.projectionChange;
  row_[eta1_1] += span.k * time.lostVelocity;
  row_[eta1_2] += span.k * projectionChanges_;
  row_[eta1] = row_[eta1_1] + row_[eta1_2];
  row_[eta2] += span.k * time.evolutionMean;
  row_[eta3] = pastData_ / (2 * pi) + time.data.root();
  row_[eta4] = pastReconstruction_ / (2 * pi) + time.reconstruction.root();
  pastData_ += time.data.root();
  pastReconstruction_ += time.reconstruction.root();

  if (span.n == 1) firstStepTerm_ = 8 * span.k / 27 * lastD_;
  if (span.n >= 2) stepRatio_ = std::max(stepRatio_, span.k / row_[k]);
  largestElliptic_ = std::max(largestElliptic_, b + o);
  row_[delta1] = std::max(firstStepTerm_, (35 + 31 * stepRatio_) / 27 * largestElliptic_);
  row_[delta2] += 2 * span.k / 3 * (2 * (d + p) + lastD_ + lastP_);
  lastP_ = p;

  if (span.n == 0) return;
  sigmaMaximum_ = std::max(sigmaMaximum_, std::max(b, lastB_) + 4 * span.k / 27 * lastD_);
  sigmaSum_ += span.k * (d + 8 * lastD_ / 27);
  row_[sigma] = sigmaMaximum_ + sigmaSum_;
  row_[theta] += time.residual.root() + time.data.root() / pi;
}

// Corollary 3.8.
void Bounds::addSemidiscrete(const TimeSpan& span, const Estimates& estimates) {
  row_[delta1] = std::max(row_[delta1], estimates.b.root());
  row_[delta2] += span.k * (estimates.d.root() + lastD_) / 2;
  row_[sigma] = row_[delta1] + row_[delta2];
}

}  // namespace wavebound
