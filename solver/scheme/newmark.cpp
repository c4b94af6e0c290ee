#include "solver/scheme/newmark.h"
#include <utility>

namespace wavebound {

Newmark::Newmark(SystemStore& systems, const SystemPtr& system, Vector u, Vector v) : systems_(systems) {
  const double beta = system->mesh->setting.method.beta;
  weights_ = {.u = {0.5 - beta, beta}, .v = {0.5, 0.5}};
  const DataSum f = system->mesh->source.level({}).value;
  const WallData g = system->driven.during({});
  system->load(f, g, load_);
  Vector z = system->acceleration(load_, u, v, system->driven.held({{1, 0, 2}}));
  if (system->isForced()) supply_ = system->forcing(load_, g, u, v, z).power;
  // The bound does not use d⁰. It is made as in the paper's scheme, so that row 0 is whole.
  const WallData dg = g.empty() ? g : WallData{{1, 0, 1}};
  system->load(f, dg, load_);
  dz_ = system->acceleration(load_, v, z);
  stepper_.emplace(system, weights_, std::move(u), std::move(v), std::move(z));
  step_.value = drag_.addTo({system, &stepper_->u(), &stepper_->z(), f, &stepper_->v(), g});
  step_.rate = rateDrag_.addTo({system, &stepper_->v(), &dz_, f, &stepper_->z(), dg});
}

void Newmark::advance(const TimeSpan& span, const SystemPtr& system) {
  const SystemPtr before = step_.value.system;
  const SystemPtr pair = systems_.overlay(system, before);
  const double k = span.k;
  const DataSum fBefore = pair->mesh->source.level(step_.span).value;
  const Source::Level& level = pair->mesh->source.level(span);
  const DataSum f = system->mesh->source.level(span).value;
  const WallData g = system->driven.during(span);
  const WallData dg = quotientOf(g, step_.value.g, k);
  system->load(f, g, load_);
  const bool steady = system == before;
  if (steady) {
    stepper_->advance(span, load_, dz_);
    setCombination(meanZ_, 1, stepper_->z(), -k / 2, dz_, system->workers());
  } else {
    advanceAcrossChange(span, system, pair);
  }

  step_.span = span;
  step_.value = drag_.addTo({system, &stepper_->u(), &stepper_->z(), f, &stepper_->v(), g});
  step_.rate = rateDrag_.addTo({pair, steady ? &stepper_->quotient() : &du_, &dz_,
                                (1 / k) * (level.value - fBefore), steady ? &meanZ_ : &dv_, dg});
  step_.coarsening = steady ? Cut() : commonCoarsening(system->mesh->cut, before->mesh->cut);
  step_.quotient = step_.ownVelocity = true;
  const auto [power, ofWalls] = stepper_->forcing(load_, g);
  step_.ofWalls = steady ? std::optional(ofWalls) : std::nullopt;
  const double supplyBefore = std::exchange(supply_, power);
  step_.supplied = k * (supplyBefore + supply_) / 2;
  step_.unsolved = stepper_->unsolved();
  step_.absorbed = steady || !pair->absorbs()
                       ? stepper_->absorbed(k)
                       : k * quadraticForm(*pair->matrices().damping, du_, pair->workers());
  differences_ = {.system = pair,
                  .meanZ = &meanZ_,
                  .dz = &dz_,
                  .lostU = steady ? nullptr : &lostU_,
                  .lostV = steady ? nullptr : &lostV_,
                  .trapezoidGap = 0.5 * (level.value + fBefore) - level.mean};
}

void Newmark::advanceAcrossChange(const TimeSpan& span, const SystemPtr& system, const SystemPtr& pair) {
  const double k = span.k;
  const SystemPtr& before = step_.value.system;
  const Vector oldU = pair->lift(before, stepper_->u());
  const Vector oldV = pair->lift(before, stepper_->v());
  const Vector oldZ = pair->lift(before, stepper_->z());
  const Vector knownU = combination(1, oldU, k, combination(1, oldV, k * weights_.u[0], oldZ));
  const Vector knownV = combination(1, oldV, k * weights_.v[0], oldZ);
  const Vector keptU = pair->project(knownU, system, {{1, span.t}, {-weights_.u[1] * k * k, span.t, 2}});
  const Vector keptV = pair->project(knownV, system, {{1, span.t, 1}, {-weights_.v[1] * k, span.t, 2}});
  lostU_ = combination(1, knownU, -1, pair->lift(system, keptU));
  lostV_ = combination(1, knownV, -1, pair->lift(system, keptV));

  // A stepper that starts so, without acceleration, has the projected brackets as its known parts.
  stepper_.emplace(system, weights_, combination(1, keptU, -k, keptV), keptV, system->space.zero());
  stepper_->advance(span, load_, dz_);
  const Vector newZ = pair->lift(system, stepper_->z());
  dz_ = combination(1 / k, newZ, -1 / k, oldZ);
  meanZ_ = combination(0.5, newZ, 0.5, oldZ);
  du_ = combination(1 / k, pair->lift(system, stepper_->u()), -1 / k, oldU);
  dv_ = combination(1 / k, pair->lift(system, stepper_->v()), -1 / k, oldV);
}

std::pair<SystemPtr, Vector> Newmark::within(double x) const {
  WaveSystem& all = *differences_.system;
  const double back = step_.span.k * (1 - x);
  const Vector line = combination(1, all.lift(step_.value.system, *step_.value.solution), -back,
                                  all.lift(step_.rate.system, *step_.rate.solution));
  return {differences_.system, combination(1, line, -x * back * step_.span.k / 2, meanZ_)};
}

}  // namespace wavebound
