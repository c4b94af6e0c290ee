#include "solver/estimators/enriched_estimator.h"

#include "solver/system/elliptic_solver.h"

namespace wavebound {
namespace {

/// The system of degree p + 1 on the mesh of another.
class RichSystem {
 public:
  explicit RichSystem(const WaveSystem& plain)
      : system(plain.mesh, plain.space.element().degree() + 1),
        inclusion(plain.space, plain.mesh->cut, system.space, plain.mesh->cut),
        meter(system) {}

  WaveSystem system;
  const Embedding inclusion;
  ResidualMeter meter;

  /// a(W, φ) = ⟨r, φ⟩ − B(velocity, φ) + ∫gφ. `lifted` is the problem's own solution, and has the held
  /// values.
  Vector solve(const EllipticProblem& problem, const Vector& lifted) {
    if (!solver_) solver_.emplace(system).factorise();
    Vector force = load(problem.load(), system.space);
    if (!system.openWalls.entries().empty())
      system.openWalls.subtractFrom(force, inclusion.lift(*problem.velocity));
    system.driven.addLoad(problem.g, force);
    return solver_->solve(std::move(force), lifted,
                          std::span(lifted).subspan(system.space.firstHeld(), system.space.held()));
  }

 private:
  std::optional<EllipticSolver> solver_;
};

class EnrichedEstimator final : public EllipticEstimator {
 public:
  ValueAndRate<Squares> estimate(const Step& step, const ValueAndRate<Residuals>& /*residuals*/,
                                 const Constants& constants, PerCell shares) override {
    RichSystem& rich = enrich(step.value.system);
    RichSystem& pair = enrich(step.rate.system);
    Workers& workers = rich.system.workers();
    rich.inclusion.lift(*step.value.solution, u_, workers);
    pair.inclusion.lift(*step.rate.solution, du_, workers);
    Vector w = rich.solve(step.value, u_);
    if (step.quotient) {
      const double k = step.span.k;
      Vector now, before;
      setCombination(dw_, 1 / k, lift(w, step.value.system, step.rate.system, now), -1 / k,
                     lift(last_.values, system_, step.rate.system, before), workers);
    } else {
      dw_ = rich.solve(step.rate, du_);
    }
    system_ = step.value.system;
    last_.space = &rich.system.space;
    last_.values = std::move(w);
    setCombination(last_.gap, 1, last_.values, -1, u_, workers);
    setCombination(rateGap_, 1, dw_, -1, du_, workers);

    const auto residuals = measureResiduals(step, {&rich.meter, &pair.meter}, {&last_.values, &dw_}, shares);
    const auto estimateFor = [&](const Space& space, const Vector& gap, const Residuals& rest) {
      const Squares distance = squaredNorm({space, &gap}, shares);
      const Squares remainder = scaled(constants.cReg(), rest.certified);
      return sumOfNorms({&distance, &remainder});
    };
    return {estimateFor(rich.system.space, last_.gap, residuals[0]),
            estimateFor(pair.system.space, rateGap_, residuals[1])};
  }

  const Reconstruction* reconstruction() const override { return &last_; }

 private:
  RichSystem& enrich(const SystemPtr& plain) { return rich_.get(plain, *plain); }

  /// Uses `room` if the meshes differ.
  const Vector& lift(const Vector& values, const SystemPtr& from, const SystemPtr& to, Vector& room) {
    if (from == to) return values;
    return room =
               Embedding(enrich(from).system.space, from->mesh->cut, enrich(to).system.space, to->mesh->cut)
                   .lift(values);
  }

  PerSystem<RichSystem> rich_;
  SystemPtr system_;
  Reconstruction last_;
  Vector u_, du_, dw_, rateGap_;  ///< U, ∂U, ∂W and ∂W − ∂U, kept for their memory
};

}  // namespace

std::unique_ptr<EllipticEstimator> makeEnrichedEstimator() { return std::make_unique<EnrichedEstimator>(); }

}  // namespace wavebound
