#include "solver/estimators/flux_estimator.h"

#include "solver/flux/cell_constants.h"
#include "solver/flux/mesh_constant.h"
#include "solver/flux/open_sides.h"

namespace wavebound {
namespace {

/// The fluxes and the constants of one mesh.
class FluxSystem {
 public:
  explicit FluxSystem(WaveSystem& system)
      : system_(system),
        rangesOfA_(rangesOnCells(system.mesh->setting.a, *system.mesh->geometry, system.mesh->layout,
                                 system.mesh->setting.provedA.least)),
        solver_(system, rangesOfA_),
        openSides_(system) {}

  void solve(const EllipticProblem& problem, Flux& flux) {
    const FluxDemand demand = demandOf(problem);
    solver_.solve({&demand, 1}, {&flux, 1});
  }

  void measureGap(const EllipticProblem& problem, const Flux& flux, Squares& gap) {
    solver_.measureGap(demandOf(problem), flux, gap);
  }

  /// C_T and C_C. An overlay needs neither.
  const FluxConstants& constants() {
    if (constants_) return *constants_;
    const double ofMesh = meshConstant(system_, solver_);
    return constants_.emplace(FluxConstants{ofMesh, absorptionConstant(*system_.mesh, rangesOfA_, ofMesh)});
  }

 private:
  FluxDemand demandOf(const EllipticProblem& problem) {
    flow_ = openSides_.flowOf(*problem.velocity, problem.g);
    return {problem.solution, problem.f, problem.z, &flow_};
  }

  WaveSystem& system_;
  std::vector<Interval> rangesOfA_;
  FluxSolver solver_;
  OpenSides openSides_;
  WallFlow flow_;
  std::optional<FluxConstants> constants_;
};

/// before ← (now − before)/k
void turnIntoQuotient(Flux& before, const Flux& now, double k, Workers& workers) {
  double* const values = before.coefficients.data();
  const double* const later = now.coefficients.data();
  constexpr int chunk = 16 * rowChunk;
  workers.forEachPack(static_cast<int>(now.coefficients.size()), chunk, [&]<class Pack>(int i) {
    simd::store(values + i, (1 / k) * (simd::stream<Pack>(later + i) - simd::stream<Pack>(values + i)));
  });
}

class FluxEstimator final : public EllipticEstimator {
 public:
  explicit FluxEstimator(SystemStore& systems) : systems_(systems) {}

  ValueAndRate<Squares> estimate(const Step& step, const ValueAndRate<Residuals>& /*residuals*/,
                                 const Constants& /*constants*/, PerCell shares) override {
    FluxSystem& own = on(step.value.system);
    FluxSystem& pair = on(step.rate.system);
    std::swap(flux_, rate_);
    own.solve(step.value, flux_);
    // While the mesh stays, σ is linear in the data, and its rate needs no solve.
    if (step.quotient && step.coarsening.empty()) {
      turnIntoQuotient(rate_, flux_, step.span.k, step.value.system->workers());
    } else {
      pair.solve(step.rate, rate_);
    }
    own.measureGap(step.value, flux_, gaps_[0]);
    pair.measureGap(step.rate, rate_, gaps_[1]);

    const SystemPtr coarsening = step.coarsening.empty() ? step.value.system : systems_.find(step.coarsening);
    measures_ = {{gaps_[0].root(), gaps_[1].root()}, {own.constants(), on(coarsening).constants()}};
    // The last mesh is often the next step's coarsening.
    last_ = step.value.system;
    const auto timesConstant = [&](int which) {
      return scaled(measures_.constants[which].ofMesh,
                    shares == PerCell::keep ? gaps_[which] : Squares{gaps_[which].total});
    };
    return {timesConstant(0), timesConstant(1)};
  }

  const FluxMeasures* flux() const override { return &measures_; }

 private:
  FluxSystem& on(const SystemPtr& system) { return onSystems_.get(system, *system); }

  SystemStore& systems_;
  SystemPtr last_;
  PerSystem<FluxSystem> onSystems_;
  Flux flux_, rate_;
  ValueAndRate<Squares> gaps_;
  FluxMeasures measures_;
};

}  // namespace

std::unique_ptr<EllipticEstimator> makeFluxEstimator(SystemStore& systems) {
  return std::make_unique<FluxEstimator>(systems);
}

}  // namespace wavebound
