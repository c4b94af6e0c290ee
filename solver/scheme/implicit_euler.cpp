#include "solver/scheme/implicit_euler.h"

namespace wavebound {
namespace {

constexpr StepWeights backwardEuler{.u = {0, 1}, .v = {0, 1}};

}  // namespace

ImplicitEuler::ImplicitEuler(SystemStore& systems, const SystemPtr& system, Vector u, Vector v)
    : systems_(systems) {
  // r⁰ = A⁰U⁰ − Π⁰f⁰ + f⁰, and ∂r⁰ is the same with V⁰.
  const DataSum f = system->mesh->source.level({}).value;
  const WallData g = system->driven.during({});
  system->load(f, g, load_);
  Vector z = system->acceleration(load_, u, v, system->driven.held({{1, 0, 2}}));
  const WallData dg = g.empty() ? g : WallData{{1, 0, 1}};
  system->load(f, dg, load_);
  dz_[0] = system->acceleration(load_, v, z);
  stepper_.emplace(system, backwardEuler, std::move(u), std::move(v), std::move(z));
  step_.value = drag_.addTo({system, &stepper_->u(), &stepper_->z(), f, &stepper_->v(), g});
  step_.rate = rateDrags_[0].addTo({system, &stepper_->v(), dz_.data(), f, &stepper_->z(), dg});
}

void ImplicitEuler::advance(const TimeSpan& span, const SystemPtr& system) {
  const SystemPtr before = step_.value.system;
  const EllipticProblem rateBefore = step_.rate;
  const SystemPtr pair = systems_.overlay(system, before);
  const SystemPtr triple = systems_.overlay(system, rateBefore.system);
  spans_ = {span, spans_[0], spans_[1]};
  const DataSum f = system->mesh->source.level(span).value;
  const WallData g = system->driven.during(span);
  const WallData dg = quotientOf(g, step_.value.g, span.k);
  system->load(f, g, load_);
  Vector& dz = dz_[span.n % 2];
  const bool steady = system == before && system == rateBefore.system;
  if (steady) {
    change_.reset();
    stepper_->advance(span, load_, dz);
  } else {
    advanceAcrossChange(system, pair, triple);
  }

  const Vector* z = &reportedZ();
  step_.span = span;
  step_.value = drag_.addTo({system, &stepper_->u(), z, f, &stepper_->v(), g});
  step_.rate = rateDrags_[span.n % 2].addTo({pair, steady ? &stepper_->v() : &change_->velocity, &dz,
                                             rateOf(*pair->mesh, 0, &Source::Level::value),
                                             steady ? z : &change_->velocityRate, dg});
  step_.coarsening = system == before ? Cut() : commonCoarsening(system->mesh->cut, before->mesh->cut);
  step_.quotient = true;
  step_.unsolved = stepper_->unsolved();
  step_.absorbed = stepper_->absorbed(span.k);
  const auto [power, ofWalls] = stepper_->forcing(load_, g);
  step_.supplied = span.k * power;
  step_.ofWalls = steady ? std::optional(ofWalls) : std::nullopt;

  if (!steady) {
    change_->dz = triple->lift(pair, *step_.rate.z);
    dzBefore_ = triple->lift(rateBefore.system, *rateBefore.z);
  }
  RunMesh& all = *triple->mesh;
  const Source::Level& level = all.source.level(span);
  differences_ = {.system = triple,
                  .acceleration = steady ? z : &change_->acceleration,
                  .z = steady ? z : &change_->z,
                  .dz = steady ? step_.rate.z : &change_->dz,
                  .dzBefore = steady ? rateBefore.z : &dzBefore_,
                  .losses = steady ? nullptr : &change_->losses,
                  .df = rateOf(all, 0, &Source::Level::value),
                  .dfBefore = rateOf(all, 1, &Source::Level::value),
                  .dMean = rateOf(all, 0, &Source::Level::mean),
                  .dMeanBefore = rateOf(all, 1, &Source::Level::mean),
                  .oscillation = level.mean - level.value,
                  .dragRest = rateDrags_[span.n % 2].restOn(triple),
                  .dragRestBefore = rateDrags_[(span.n + 1) % 2].restOn(triple)};
}

/// The difference quotient of the source, `age` steps ago. On step 0, f⁰ stands in its place.
DataSum ImplicitEuler::rateOf(RunMesh& mesh, int age, DataSum Source::Level::*part) const {
  const TimeSpan& span = spans_[age];
  const DataSum now = mesh.source.level(span).*part;
  return span.n == 0 ? now : (1 / span.k) * (now - mesh.source.level(spans_[age + 1]).*part);
}

// The scheme sees Uⁿ⁻¹ and ∂Uⁿ⁻¹ only through their projections, so the stepper goes on from those. What they
// lose is added back on the overlays:  (I − Πⁿ)∂Uⁿ = −(I − Πⁿ)Uⁿ⁻¹/k.
void ImplicitEuler::advanceAcrossChange(const SystemPtr& system, const SystemPtr& pair,
                                        const SystemPtr& triple) {
  const SystemPtr& before = step_.value.system;
  const SystemPtr& pairBefore = step_.rate.system;
  const double k = spans_[0].k;
  const Vector oldU = pair->lift(before, stepper_->u());
  const Vector oldZ = pair->lift(before, reportedZ());
  const Vector oldVelocity = pair->lift(before, stepper_->v());
  const Vector oldProjectedV = triple->lift(before, stepper_->v());
  Vector oldV = oldProjectedV;
  if (pairBefore != before) oldV = combination(1, oldV, 1, triple->lift(pairBefore, change_->lost));
  if (system != before) {
    const TimeSpan& last = spans_[1];
    const WallData held{{1, last.t}};
    const WallData heldRate =
        last.n == 0 ? WallData{{1, 0, 1}} : quotientOf(held, {{1, spans_[2].t}}, last.k);
    stepper_.emplace(system, backwardEuler, pair->project(oldU, system, held),
                     triple->project(oldV, system, heldRate), system->space.zero());
  }

  Change& change = change_.emplace();
  const Vector projectedV = triple->lift(system, stepper_->v());
  change.lost = combination(1, pair->lift(system, stepper_->u()), -1, oldU);
  for (double& value : change.lost) value /= k;
  change.losses = {triple->lift(pair, change.lost), combination(1, oldV, -1, projectedV),
                   combination(1, projectedV, -1, oldProjectedV)};
  Vector lostDrag;
  if (pair != system && pair->absorbs()) {
    // C(∂Uⁿ, W) also sees the part of ∂Uⁿ that the new mesh cannot hold.
    Vector drag;
    subtractProduct(pair->space.zero(), *pair->matrices().damping, change.lost, drag, pair->workers());
    lostDrag = pair->embedding(system).restrictLoad(drag);
    load_ = combination(1, load_, 1, lostDrag);
  }

  Vector& dz = dz_[spans_[0].n % 2];
  stepper_->advance(spans_[0], load_, dz);
  // The elliptic problem takes the drag of Πⁿ∂Uⁿ alone. For Uⁿ to be its Galerkin solution, z must carry the
  // rest.
  if (!lostDrag.empty() && system->mesh->setting.estimator.byFlux)
    change.galerkinZ = combination(1, stepper_->z(), -1, system->massSolver().solve(lostDrag));
  dz = combination(1 / k, pair->lift(system, reportedZ()), -1 / k, oldZ);
  const Vector newVelocity = pair->lift(system, stepper_->v());
  change.velocity = combination(1, newVelocity, 1, change.lost);
  change.velocityRate = combination(1 / k, newVelocity, -1 / k, oldVelocity);
  change.z = triple->lift(system, reportedZ());
  change.acceleration = combination(1, triple->lift(system, stepper_->z()), 1 / k,
                                    combination(1, change.losses.now, -1, change.losses.before));
}

std::pair<SystemPtr, Vector> ImplicitEuler::within(double x) const {
  WaveSystem& all = *differences_.system;
  const double back = step_.span.k * (1 - x);
  const Vector line = combination(1, all.lift(step_.value.system, *step_.value.solution), -back,
                                  all.lift(step_.rate.system, *step_.rate.solution));
  return {differences_.system, combination(1, line, -x * back * back, *differences_.acceleration)};
}

}  // namespace wavebound
