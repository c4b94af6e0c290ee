#include "solver/scheme/stepper.h"
#include "solver/scheme/time_scheme.h"

namespace wavebound {
namespace {

class ImplicitScheme final : public TimeScheme {
 public:
  ImplicitScheme(MeshStore& meshes, const MeshPtr& mesh, Vector u, Vector v) : meshes_(meshes) {
    // r⁰ = A⁰U⁰ − Π⁰f⁰ + f⁰, and ∂r⁰ is the same with V⁰.
    const Blend f = mesh->source.level({}).value;
    mesh->source.load(f, load_);
    Vector z = mesh->acceleration(load_, u);
    dz_ = mesh->acceleration(load_, v);
    stepper_.emplace(mesh, std::move(u), std::move(v), std::move(z));
    step_.value = {mesh, &stepper_->u(), &stepper_->z(), f};
    step_.rate = {mesh, &stepper_->v(), &dz_, f};
    step_.velocity = &stepper_->v();
  }

  const Step& step() const override { return step_; }

  void advance(const TimeSpan& span, const MeshPtr& mesh) override {
    const MeshPtr before = step_.value.mesh;
    const MeshPtr pairBefore = step_.rate.mesh;
    const MeshPtr pair = meshes_.overlay(mesh, before);
    const MeshPtr triple = meshes_.overlay(mesh, pairBefore);
    spans_ = {span, spans_[0], spans_[1]};
    const Blend f = mesh->source.level(span).value;
    mesh->source.load(f, load_);
    std::swap(dz_, dzBefore_);

    const bool steady = mesh == before && mesh == pairBefore;
    if (steady) {
      change_.reset();
      stepper_->advance(span.k, load_, dz_);
    } else {
      advanceAcrossChange(mesh, pair, triple);
    }

    const Vector* z = &stepper_->z();
    step_.span = span;
    step_.value = {mesh, &stepper_->u(), z, f};
    step_.velocity = &stepper_->v();
    step_.rate = {pair, steady ? step_.velocity : &change_->velocity, &dz_,
                  rateOf(*pair, 0, &Source::Level::value)};
    step_.coarsening = mesh == before ? Cut() : commonCoarsening(mesh->cut, before->cut);
    const Source::Level& level = triple->source.level(span);
    step_.differences = {.mesh = triple,
                         .acceleration = steady ? z : &change_->acceleration,
                         .z = steady ? z : &change_->z,
                         .dz = steady ? &dz_ : &change_->dz,
                         .dzBefore = &dzBefore_,
                         .losses = steady ? nullptr : &change_->losses,
                         .df = rateOf(*triple, 0, &Source::Level::value),
                         .dfBefore = rateOf(*triple, 1, &Source::Level::value),
                         .dMean = rateOf(*triple, 0, &Source::Level::mean),
                         .dMeanBefore = rateOf(*triple, 1, &Source::Level::mean),
                         .oscillation = level.mean - level.value};
  }

 private:
  /// The fields of a step that sees more than one mesh.
  struct Change {
    Vector velocity, lost;       ///< ∂Uⁿ and (I − Πⁿ)∂Uⁿ, on the overlay of two meshes
    Vector acceleration, z, dz;  ///< on the overlay of three
    Losses losses;
  };

  /// The difference quotient of the source, `age` steps ago. On step 0, f⁰ stands in its place.
  Blend rateOf(Discretization& mesh, int age, Blend Source::Level::*part) const {
    const TimeSpan& span = spans_[age];
    const Blend now = mesh.source.level(span).*part;
    return span.n == 0 ? now : (1 / span.k) * (now - mesh.source.level(spans_[age + 1]).*part);
  }

  // The scheme sees Uⁿ⁻¹ and ∂Uⁿ⁻¹ only through their projections, so the stepper goes on from those. What
  // they lose is added back on the overlays:  (I − Πⁿ)∂Uⁿ = −(I − Πⁿ)Uⁿ⁻¹/k.
  void advanceAcrossChange(const MeshPtr& mesh, const MeshPtr& pair, const MeshPtr& triple) {
    const MeshPtr& before = step_.value.mesh;
    const MeshPtr& pairBefore = step_.rate.mesh;
    const double k = spans_[0].k;
    const Vector oldU = pair->lift(before, stepper_->u());
    const Vector oldZ = pair->lift(before, stepper_->z());
    const Vector oldProjectedV = triple->lift(before, stepper_->v());
    Vector oldV = oldProjectedV;
    if (pairBefore != before) oldV = combination(1, oldV, 1, triple->lift(pairBefore, change_->lost));
    if (mesh != before) {
      stepper_.emplace(mesh, pair->project(oldU, mesh), triple->project(oldV, mesh), mesh->space.zero());
    }

    Change& change = change_.emplace();
    const Vector projectedV = triple->lift(mesh, stepper_->v());
    change.lost = combination(1, pair->lift(mesh, stepper_->u()), -1, oldU);
    for (double& value : change.lost) value /= k;
    change.losses = {triple->lift(pair, change.lost), combination(1, oldV, -1, projectedV),
                     combination(1, projectedV, -1, oldProjectedV)};

    stepper_->advance(k, load_, dz_);
    dz_ = combination(1 / k, pair->lift(mesh, stepper_->z()), -1 / k, oldZ);
    dzBefore_ = triple->lift(pairBefore, dzBefore_);
    change.velocity = combination(1, pair->lift(mesh, stepper_->v()), 1, change.lost);
    change.z = triple->lift(mesh, stepper_->z());
    change.dz = triple->lift(pair, dz_);
    change.acceleration =
        combination(1, change.z, 1 / k, combination(1, change.losses.now, -1, change.losses.before));
  }

  MeshStore& meshes_;
  std::optional<Stepper> stepper_;
  std::array<TimeSpan, 3> spans_;  ///< the latest first
  Vector load_, dz_, dzBefore_;
  std::optional<Change> change_;
  Step step_;
};

}  // namespace

std::unique_ptr<TimeScheme> makeImplicitScheme(MeshStore& meshes, const MeshPtr& mesh, Vector u, Vector v) {
  return std::make_unique<ImplicitScheme>(meshes, mesh, std::move(u), std::move(v));
}

}  // namespace wavebound
