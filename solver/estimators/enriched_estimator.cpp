#include "solver/estimators/enriched_estimator.h"

namespace wavebound {
namespace {

/// The space of degree p + 1 on a mesh.
class RichSpace {
 public:
  explicit RichSpace(const Discretization& mesh)
      : space(mesh.quadrature, mesh.opposite, mesh.setting.degree + 1),
        inclusion(mesh.space, mesh.cut, space, mesh.cut),
        meter(mesh, space),
        mesh_(mesh) {}

  const Space space;
  const Embedding inclusion;
  ResidualMeter meter;

  Vector solve(const Field& r) {
    if (!solver_) {
      solver_.emplace(assemble(space, mesh_.a).stiffness, mesh_.setting.workers);
      solver_->factorise();
    }
    return solver_->solve(load(r, space));
  }

 private:
  const Discretization& mesh_;
  std::optional<LinearSolver> solver_;
};

class EnrichedEstimator final : public EllipticEstimator {
 public:
  ValueAndRate<Squares> estimate(const Step& step, const ValueAndRate<Residuals>& /*residuals*/,
                                 const Constants& constants, Shares shares) override {
    RichSpace& rich = spaceOn(step.value.mesh);
    RichSpace& pair = spaceOn(step.rate.mesh);
    Vector w = rich.solve(step.value.load());
    Vector dw;
    if (step.differences) {
      const double k = step.span.k;
      dw = combination(1 / k, lift(w, step.value.mesh, step.rate.mesh), -1 / k,
                       lift(w_, mesh_, step.rate.mesh));
    } else {
      dw = rich.solve(step.rate.load());
    }
    mesh_ = step.value.mesh;
    space_ = &rich.space;
    w_ = std::move(w);
    gap_ = combination(1, w_, -1, rich.inclusion.lift(*step.value.solution));
    const Vector rateGap = combination(1, dw, -1, pair.inclusion.lift(*step.rate.solution));

    const auto residuals = measureResiduals(step, {&rich.meter, &pair.meter}, {&w_, &dw}, shares);
    const auto estimateFor = [&](const Space& space, const Vector& gap, const Residuals& rest) {
      const Squares distance = squaredNorm({space, &gap}, shares);
      const Squares remainder = scaled(constants.cReg(), rest.certified);
      return sumOfNorms({&distance, &remainder});
    };
    return {estimateFor(rich.space, gap_, residuals[0]), estimateFor(pair.space, rateGap, residuals[1])};
  }

  std::optional<Reconstruction> reconstruction() const override { return Reconstruction{*space_, w_, gap_}; }

 private:
  RichSpace& spaceOn(const MeshPtr& mesh) { return spaces_.get(mesh, *mesh); }

  Vector lift(const Vector& values, const MeshPtr& from, const MeshPtr& to) {
    if (from == to) return values;
    return Embedding(spaceOn(from).space, from->cut, spaceOn(to).space, to->cut).lift(values);
  }

  PerMesh<RichSpace> spaces_;
  MeshPtr mesh_;
  const Space* space_ = nullptr;
  Vector w_, gap_;
};

}  // namespace

std::unique_ptr<EllipticEstimator> makeEnrichedEstimator() { return std::make_unique<EnrichedEstimator>(); }

}  // namespace wavebound
