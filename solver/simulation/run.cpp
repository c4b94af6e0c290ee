#include "solver/simulation/run.h"

#include "solver/base/text.h"
#include "solver/bounds/totals.h"
#include "solver/simulation/unseen_term.h"

namespace wavebound {
namespace {

using enum Quantity;

WaveSystem& withUnknowns(const SystemPtr& system, double time) {
  if (system->space.firstHeld() > 0) return *system;
  throw InputError("mesh",
                   "The mesh" + (time > 0 ? " at t = " + formatNumber(time) : "") +
                       " has no unknowns: all of its nodes lie on the boundary, where u = 0. Choose a "
                       "finer mesh or a higher degree.");
}

}  // namespace

Overflow::Overflow(double time)
    : InputError("data", "The solution or its bound overflows and is no longer a finite number at t = " +
                             formatNumber(time) +
                             ". Look for data that grow without limit, or scale them down.") {}

Run::Run(SystemStore& systems, const SystemPtr& system, std::optional<EllipticKind> elliptic,
         const Constants& constants, UnseenTerm* unseen)
    : setting_(system->mesh->setting),
      systems_(systems),
      unseen_(unseen),
      initial_(projectInitialData(withUnknowns(system, 0))),
      scheme_(entryOf(setting_.method.scheme)
                  .start(systems, system, std::move(initial_.u), std::move(initial_.v))),
      paperSetting_(setting_.allWallsFixed() && !setting_.damped()),
      initialErrors_{.ofU = initial_.errorOfU.root(), .ofV = initial_.errorOfV.root()} {
  if (elliptic) {
    estimator_.emplace(setting_, systems, *elliptic, constants);
    startTerms(*entryOf(setting_.method.scheme).bound, row_);
    if (system->absorbs()) row_[energyLost] = 0;
    if (system->isForced()) row_[energyIn] = 0;
  }
  record(PerCell::keep);
}

void Run::advance(const TimeSpan& span, const SystemPtr& system, PerCell shares) {
  withUnknowns(system, span.t);
  scheme_.integrator->advance(span, system);
  record(shares);
}

void Run::record(PerCell shares) {
  const Step& now = step();
  HistoryRow next = row_;
  next.meshChanged = !now.coarsening.empty();
  next[Quantity::step] = now.span.n;
  next[t] = now.span.t;
  next[k] = now.span.k;
  next[dofs] = now.value.system->space.firstHeld();
  next[cells] = now.value.system->mesh->cells();
  if (estimator_) estimate(shares, next);
  row_ = next;
}

void Run::estimate(PerCell shares, HistoryRow& row) {
  const Step& now = step();
  estimates_ = estimator_->estimate(now, shares);
  row[norm] = estimates_.norm;
  row[normMax] = std::fmax(row[normMax], row[norm]);
  row[energy] = estimates_.energy;
  row[energyLost] += now.absorbed;
  row[energyIn] += now.supplied;
  row[residual] = estimates_.residual;
  row[residualDt] = estimates_.residualDt;
  if (estimates_.error) {
    row[error] = estimates_.error->root();
    row[errorMax] = std::fmax(row[errorMax], row[error]);
  }

  const Constants& constants = estimator_->constants();
  if (now.span.n == 0) initialErrors_.elliptic = estimates_.b.root();
  initialErrors_.t = now.span.t;
  initialErrors_.poincareTime =
      paperSetting_ ? std::sqrt(constants.cOmega / constants.alpha) : std::numeric_limits<double>::infinity();
  maps_ = {};
  const StepMeasures measures{now.span, estimates_, constants, initialErrors_, shares, systems_};
  scheme_.bound->add(measures, row, maps_);
  if (shares == PerCell::keep) keepEstimatedMaps();
  row[unseen] = std::numeric_limits<double>::quiet_NaN();
  addUpTotals(*entryOf(setting_.method.scheme).bound, initialErrors_, row);
  if (estimates_.flux && !paperSetting_) raiseToSharpBound(row);
  if (!std::isfinite(row[bound] + row[boundSharp] + row[energy] + estimates_.b.total + estimates_.d.total +
                     (estimates_.error ? estimates_.error->total : 0)))
    throw Overflow(row.time());
  if (unseen_ != nullptr) unseen_->add(now, measures, row, maps_);
}

void Run::keepEstimatedMaps() {
  maps_[delta1] = estimates_.b;
  maps_[delta2] = estimates_.d;
  const Squares drift = scaled(step().span.k, estimates_.d);
  maps_[sigma] = sumOfNorms({&estimates_.b, &drift});
  if (estimates_.error) maps_[error] = *estimates_.error;
}

}  // namespace wavebound
