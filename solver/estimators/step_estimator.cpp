#include "solver/estimators/step_estimator.h"

namespace wavebound {
namespace {

/// ½‖V‖² + ½a(U, U). Testing the scheme with U gives a(U, U) = ⟨r, U⟩ − B(V, U) + the driven walls' part,
/// which costs nothing.
double energyOf(const Step& step, const ValueAndRate<Residuals>& residuals) {
  WaveSystem& system = *step.value.system;
  const Vector& u = *step.value.solution;
  const Vector& v = *step.value.velocity;
  const double kinetic = step.ownVelocity ? quadraticForm(system.matrices().mass, v, system.workers())
                                          : residuals[1].squaredNorm;
  const bool tested =
      system.mesh->layout.driven() ? step.ofWalls.has_value() : !system.absorbs() || step.coarsening.empty();
  const double potential = tested ? residuals[0].energy - system.openWalls(v, u) + step.ofWalls.value_or(0)
                                  : quadraticForm(system.matrices().stiffness, u, system.workers());
  return (kinetic + potential) / 2;
}

std::unique_ptr<const Quadrature> finerRuleFor(const RunMesh& mesh, int degree) {
  if (degree == mesh.setting.ruleDegree) return nullptr;
  return std::make_unique<Quadrature>(mesh.geometry, degree, mesh.setting.workers);
}

/// Whether a rule above the setting's has few enough points on this mesh.
bool isAffordable(int degree, const RunMesh& mesh) {
  constexpr int highestDegree = 200;
  constexpr double mostPoints = 1e6;
  return degree <= highestDegree && mesh.cells() * std::pow(degree / 2.0 + 1, 2) <= mostPoints;
}

}  // namespace

void gatherShares(std::span<Squares* const> all, const RunMesh& overlay, const RunMesh& mesh) {
  if (&overlay == &mesh) return;
  const std::vector<int> parents = ancestors(overlay.cut, mesh.cut);
  for (Squares* squares : all) {
    if (squares->cells.empty()) continue;
    std::vector<double> gathered = roomForShares(PerCell::keep, mesh.cells());
    for (std::size_t cell = 0; cell < parents.size(); ++cell) gathered[parents[cell]] += squares->cells[cell];
    squares->cells = std::move(gathered);
  }
}

StepEstimator::SampledExact::SampledExact(const DataFunction& exact, const WaveSystem& system, int ruleDegree)
    : finerRule(finerRuleFor(*system.mesh, ruleDegree)),
      onFinerRule(finerRule ? std::make_unique<Space>(*finerRule, system.mesh->opposite, system.mesh->layout,
                                                      system.space.element().degree())
                            : nullptr),
      space(onFinerRule ? *onFinerRule : system.space),
      function(exact, space.quadrature()) {}

Squares StepEstimator::SampledExact::errorOf(const Step& step, PerCell shares) {
  return squaredNorm({space, step.value.solution, function.at(step.span.t, room)}, shares);
}

// An error that is to be compared with a band is checked against a rule of twice the degree, at the steps 0,
// 1, 2, 4, 8 and so on. That rule is kept if the two differ.
Squares StepEstimator::errorOf(const Step& step, PerCell shares) {
  constexpr double agreement = 1e-4;
  constexpr double rounding = 1e-10;
  const SystemPtr& system = step.value.system;
  const RunMesh& mesh = *system->mesh;
  const int usual = mesh.setting.errorRuleDegree;
  while (errorRuleDegree_ > usual && !isAffordable(errorRuleDegree_, mesh)) errorRuleDegree_ /= 2;
  Squares error = sampledExact_.get(system, *exact_, *system, errorRuleDegree_).errorOf(step, shares);
  const bool checks = usual != mesh.setting.ruleDegree && (step.span.n & (step.span.n - 1)) == 0;
  while (checks && isAffordable(2 * errorRuleDegree_, mesh)) {
    Squares finer = SampledExact(*exact_, *system, 2 * errorRuleDegree_).errorOf(step, shares);
    const double size = squaredNorm({system->space, step.value.solution}, PerCell::skip).root();
    if (!(std::abs(finer.root() - error.root()) > agreement * finer.root() + rounding * size)) break;
    errorRuleDegree_ *= 2;
    sampledExact_ = {};
    error = std::move(finer);
  }
  return error;
}

StepEstimator::StepEstimator(const Setting& setting, SystemStore& systems, EllipticKind kind,
                             const Constants& constants)
    : constants_(constants),
      elliptic_(makeEllipticEstimator(kind, systems)),
      errorRuleDegree_(setting.errorRuleDegree) {
  constants_.alpha = setting.provedA.least;
  constants_.maxGradientA = setting.provedA.steepest.value_or(0);
  if (setting.data.exact) exact_.emplace("data.exact", *setting.data.exact);
}

Estimates StepEstimator::estimate(const Step& step, PerCell shares) {
  const SystemPtr& system = step.value.system;
  const SystemPtr& pair = step.rate.system;
  const RunMesh& mesh = *system->mesh;
  // Where a is not Lipschitz, the bounds are estimates and make do with the steepest sample.
  if (!mesh.setting.provedA.steepest)
    constants_.maxGradientA = std::max(constants_.maxGradientA, mesh.a.steepest());
  const ValueAndRate<Residuals> residuals =
      measureResiduals(step, {&meters_.get(system, *system), &meters_.get(pair, *pair)},
                       {step.value.solution, step.rate.solution}, shares);
  ValueAndRate<Squares> elliptic = elliptic_->estimate(step, residuals, constants_, shares);
  Estimates estimates{.norm = std::sqrt(residuals[0].squaredNorm),
                      .energy = energyOf(step, residuals),
                      .residual = residuals[0].classical.root(),
                      .residualDt = residuals[1].classical.root(),
                      .b = std::move(elliptic[0]),
                      .d = std::move(elliptic[1])};
  gatherShares(std::array{&estimates.d}, *pair->mesh, mesh);
  if (const FluxMeasures* flux = elliptic_->flux()) {
    estimates.flux = *flux;
    constants_.cMesh = flux->constants[0].ofMesh;
  }

  if (exact_) estimates.error = errorOf(step, shares);
  return estimates;
}

}  // namespace wavebound
