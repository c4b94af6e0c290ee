#include "solver/simulation/true_error.h"

#include <numbers>

#include "solver/base/text.h"
#include "solver/simulation/run.h"

namespace wavebound {
namespace {

constexpr int snapshotCount = 12;
/// Companions aim a little below the width that is wanted, since the snapshots show only a part of the run.
constexpr double aim = 0.9;
/// As shares of the wave: the least radius worth having while the error may be zero, and the least of all.
constexpr double negligible = 1e-8;
constexpr double roundingLevel = 2e-10;

/// The last step, and others at uneven distances, so that they do not all catch a standing wave in one phase.
bool isSnapshot(int n, int steps) {
  for (int i = 0; i < snapshotCount; ++i) {
    const double share = (snapshotCount - i - std::fmod(i * std::numbers::phi, 1.0)) / snapshotCount;
    if (n == std::lround(share * steps)) return true;
  }
  return false;
}

}  // namespace

void TrueError::Band::add(double now, double radius) {
  low = std::max(low, now - radius);
  high = std::max(high, now + radius);
  distance = std::max(distance, now);
}

TrueError::TrueError(const Problem& problem, const Setting& setting, const SimulationOptions& options,
                     double end, const Statement& statement, std::optional<double> goal)
    : setting_(setting),
      options_(options),
      accuracy_(problem.enclosure->accuracy),
      goal_(goal),
      statement_(statement),
      key_(problem, setting, end),
      search_(setting, *problem.enclosure, end, options.modestBand, options.onStage) {
  if (options.companions) search_.resume(options.companions->find(key_));
}

bool TrueError::wantsSurvey() const {
  return !surveyed_ && (search_.best().companion ? goal_ && options_.onlyEnclosure
                                                 : goal_ || !options_.onlyEnclosure || search_.fixedByHand());
}

TrueError::Band TrueError::predictedBand(const Companion& companion) const {
  Band band;
  std::optional<DistanceMeter> meter;
  for (std::size_t i = 0; i < snapshots_.size(); ++i) {
    const auto& [system, u, t] = snapshots_[i];
    if (i == 0 || system != snapshots_[i - 1].system) meter.emplace(*system, companion);
    const double distance = meter->distance(u, t).root();
    if (std::isfinite(distance)) band.add(distance, companion.radius(t));
  }
  return band;
}

CompanionSearch::Need TrueError::needOf(const Band& band, const Companion& companion, double margin) const {
  const double least = (band.low > 0 ? roundingLevel : negligible) * companion.size / 2;
  if (!goal_)
    return {std::max(aim * accuracy_ * band.distance, least), band.narrowerThan(margin * accuracy_)};
  // max‖U‖ is at least this size. A run that cannot meet the goal only needs a distance that can be believed.
  const double most = *goal_ * std::max(companion.size - band.distance, companion.size / 2);
  if (band.distance > aim * most) return {0.7 * band.distance, band.low > 0};
  return {std::max(aim * (most - band.distance), least),
          band.high - band.distance <= margin * (most - band.distance)};
}

bool TrueError::isNearRounding(const Band& band, const Companion& companion) {
  return companion.radiusAtNodes.back() <= (band.low > 0 ? roundingLevel : negligible) * companion.size;
}

void TrueError::chooseCompanion(const WaveSystem& first) {
  // The last pass has measured the band of its own companion. Others must have some margin on the snapshots.
  bool settled = false;
  const auto judge = [&](const Companion& companion) -> CompanionSearch::Need {
    constexpr double firstGuess = 1e-3;
    if (!surveyed_) return {firstGuess * companion.size};
    const bool measured = &companion == companion_.get();
    const Band band = measured ? band_ : predictedBand(companion);
    CompanionSearch::Need need = needOf(band, companion, measured ? 1 : (1 + aim) / 2);
    settled = need.met = need.met || isNearRounding(band, companion);
    return need;
  };
  if (!search_.best().companion) search_.begin(surveyed_ ? finest_ : first.mesh->cut, judge);
  if (surveyed_) search_.narrow(judge, options_.onlyEnclosure && !goal_);
  if (options_.companions) options_.companions->keep(key_, search_.best());
  splits_ = options_.splitError && surveyed_ && fixedMesh_ && (settled || !search_.best().obstacle.empty());

  split_.reset();
  meter_.reset();
  measured_.reset();
  companion_ = search_.best().companion;
  pictures_.emplace(companion_);
  const std::string& doubt = statement_.reasons.empty() ? companion_->doubt : statement_.reasons.front();
  outcome_ = {.guaranteed = doubt.empty(),
              .reason = doubt,
              .passes = search_.passes(),
              .degree = companion_->design.degree,
              .dofs = companion_->unknowns,
              .steps = companion_->design.steps()};
  band_ = {};
  largestParts_ = {};
}

void TrueError::observe(const Step& step, int steps) {
  const SystemPtr& system = step.value.system;
  if (step.span.n == 0) {
    snapshots_.clear();
    finest_ = system->mesh->cut;
    fixedMesh_ = true;
  } else if (!step.coarsening.empty()) {
    finest_ = overlay(finest_, system->mesh->cut);
    fixedMesh_ = false;
  }
  if (isSnapshot(step.span.n, steps)) snapshots_.push_back({system, *step.value.solution, step.span.t});
  surveyed_ = true;
}

void TrueError::measure(const Step& step, int steps, HistoryRow& row, Frame* frame) {
  observe(step, steps);
  if (!companion_) return;
  const SystemPtr& system = step.value.system;
  const Vector& u = *step.value.solution;
  const double time = step.span.t;
  if (!fixedMesh_) split_.reset();
  if (system != measured_) meter_.emplace(*system, *companion_);
  measured_ = system;
  const bool drawn = frame != nullptr && !setting_.data.exact && !options_.onlyEnclosure;
  const Squares distance = meter_->distance(u, time, drawn ? PerCell::keep : PerCell::skip);
  if (!std::isfinite(distance.total)) throw Overflow(time);
  row[Quantity::distance] = distance.root();
  row[Quantity::radius] =
      companion_->radius(time) + statement_.offset(time) + meter_->doubt(u, distance.root());
  band_.add(row[Quantity::distance], row[Quantity::radius]);
  row[Quantity::errorLow] = band_.low;
  row[Quantity::errorHigh] = band_.high;

  if (splits_ && step.span.n == 0) split_.emplace(*system, *companion_, u, *step.value.velocity);
  if (split_) {
    const ErrorSplit::Parts parts = split_->at(time, u, *meter_);
    row[Quantity::errorTime] = largestParts_.time = std::max(largestParts_.time, parts.time);
    row[Quantity::errorSpace] = largestParts_.space = std::max(largestParts_.space, parts.space);
  }
  if (drawn) {
    pictures_->addField(*frame);
    Indicator& map = frame->indicators[Quantity::error] = {distance.cells, distance.root()};
    map.cells.resize(system->mesh->cells());
    for (double& share : map.cells) share = std::sqrt(share);
  }
  if (step.span.n == steps) finishPass();
}

void TrueError::finishPass() {
  const bool narrow = needOf(band_, *companion_, 1).met;
  const std::string why = isNearRounding(band_, *companion_)
                              ? "The error is too near rounding to be enclosed more closely."
                              : search_.best().obstacle;
  const bool settled = narrow || !why.empty();
  outcome_->finished = settled && (splits_ || !options_.splitError || !fixedMesh_);
  outcome_->outOfBudget = outcome_->finished && !narrow && search_.best().outOfBudget;
  outcome_->met = outcome_->finished && narrow;
  if (outcome_->finished && !narrow) outcome_->reason += (outcome_->reason.empty() ? "" : " ") + why;
}

}  // namespace wavebound
