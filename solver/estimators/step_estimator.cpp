#include "solver/estimators/step_estimator.h"

namespace wavebound {
namespace {

/// Adds the shares of the cells of an overlay up into the cells of `mesh`.
void gatherShares(std::initializer_list<Squares*> all, const MeshPtr& overlay, const MeshPtr& mesh) {
  if (overlay == mesh) return;
  const std::vector<int> parents = ancestors(overlay->cut, mesh->cut);
  for (Squares* squares : all) {
    if (squares->cells.empty()) continue;
    std::vector<double> gathered = roomForShares(Shares::keep, mesh->quadrature.cells());
    for (std::size_t cell = 0; cell < parents.size(); ++cell) gathered[parents[cell]] += squares->cells[cell];
    squares->cells = std::move(gathered);
  }
}

}  // namespace

StepEstimator::StepEstimator(const Setting& setting, EllipticKind kind, const Constants& constants)
    : constants_(constants), elliptic_(makeEllipticEstimator(kind)) {
  constants_.alpha = std::numeric_limits<double>::infinity();
  if (setting.data.exact) exact_.emplace("data.exact", *setting.data.exact);
}

Estimates StepEstimator::estimate(const Step& step, Shares shares) {
  const MeshPtr& mesh = step.value.mesh;
  const MeshPtr& pair = step.rate.mesh;
  constants_.alpha = std::min(constants_.alpha, mesh->a.least());
  constants_.maxGradientA = std::max(constants_.maxGradientA, mesh->a.steepest());

  const ValueAndRate<Residuals> residuals =
      measureResiduals(step, {&meters_.get(mesh, *mesh, mesh->space), &meters_.get(pair, *pair, pair->space)},
                       {step.value.solution, step.rate.solution}, shares);
  ValueAndRate<Squares> elliptic = elliptic_->estimate(step, residuals, constants_, shares);
  Estimates estimates{.norm = std::sqrt(residuals[0].squaredNorm),
                      .energy = (residuals[1].squaredNorm + residuals[0].energy) / 2,
                      .residual = residuals[0].classical.root(),
                      .residualDt = residuals[1].classical.root(),
                      .b = std::move(elliptic[0]),
                      .d = std::move(elliptic[1])};
  gatherShares({&estimates.d}, pair, mesh);

  if (step.differences) {
    if (!timeTerms_) timeTerms_.emplace(step.differences->mesh);
    TimeEstimates& time = estimates.time = timeTerms_->advance(step.span, *step.differences, shares);
    gatherShares({&time.meshChange, &time.evolution, &time.data, &time.reconstruction, &time.residual},
                 step.differences->mesh, mesh);
  }
  if (exact_) {
    SampledExact& exact = sampledExact_.get(mesh, *exact_, mesh->quadrature);
    estimates.error =
        squaredNorm({mesh->space, step.value.solution, exact.function.at(step.span.t, exact.room)}, shares);
  }
  return estimates;
}

}  // namespace wavebound
