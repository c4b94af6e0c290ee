#include "solver/adapt/planner.h"

#include "solver/adapt/mesh_design.h"
#include "solver/adapt/start.h"
#include "solver/adapt/step_design.h"
#include "solver/base/errors.h"
#include "solver/base/limits.h"
#include "solver/base/text.h"
#include "solver/mesh/forest.h"
#include "solver/problem/schemes.h"
#include "solver/system/level_meshes.h"

namespace wavebound {
namespace {

/// Each pass aims at a third of the last one's bound, and so costs some nine times as much.
constexpr double stageFactor = 3;
/// The most that a prediction is trusted to lower a part of the bound.
constexpr double longestReach = 4;

/// The run aims this far below the tolerance, and as much further after each miss.
constexpr double safety = 0.88;

constexpr int firstTrialSteps = 64;
constexpr double mostStepsToSeeSource = 1 << 15;
constexpr int mostTrials = 16;
constexpr int mostMisses = 4;

/// Unknowns times steps: about a minute. No more is spent on a run that is bound to miss.
constexpr double mostWorkInVain = 1e9;

/// The factor by which a predicted bound may be too high. The first trials see the wave only roughly.
double doubtAfter(int trials) { return 1 + 2.0 / (trials * trials); }

}  // namespace

Planner::Planner(const AdaptSettings& settings, const Setting& setting, SystemStore& systems,
                 double rateWeight)
    : settings_(settings),
      setting_(setting),
      systems_(systems),
      rateWeight_(rateWeight),
      order_(setting.scheme.order),
      stability_(stabilityLimitOf(setting.method)) {}

Plan Planner::stabilised(Plan plan) {
  if (std::isinf(stabilityLimitOf(setting_.method))) return plan;
  constexpr double margin = 0.95;
  double stable = std::numeric_limits<double>::infinity();
  for (const Cut& mesh : plan.meshes) stable = std::min(stable, stability_.stableStep(systems_.find(mesh)));
  const auto longest = [&] {
    double step = 0;
    for (int n = 1; n <= plan.grid.steps(); ++n) step = std::max(step, plan.grid.step(n));
    return step;
  };
  const double end = plan.grid.end();
  if (settings_.time && longest() > margin * stable) {
    const double needed =
        std::min<double>(std::ceil(end / std::max(margin * stable, leastStep(end))), limits::steps);
    plan.grid = TimeGrid(end, std::max(plan.grid.steps(), static_cast<int>(needed)));
  }
  if (longest() < stable) return plan;
  throw InputError(settings_.time ? "adapt.min_step" : "adapt.time",
                   "The step " + formatNumber(longest()) +
                       " is beyond this scheme's limit of stability, which is " + formatNumber(stable) +
                       " on the mesh that the run needs. " +
                       (settings_.time ? "Allow shorter steps" : "Take shorter steps, let the step adapt") +
                       ", or choose a β of ¼ or more.");
}

double Planner::leastStep(double end) const { return settings_.minStep.value_or(end / 1e6); }

double Planner::goal() const { return settings_.tolerance * std::pow(safety, 1 + misses_); }

double Planner::remainder(double taken) const {
  // Where the tolerance is out of reach, the other part is only made small beside this one.
  if (taken >= settings_.tolerance) return taken / 4;
  return std::max({goal() - taken, (settings_.tolerance - taken) / (2 + misses_), settings_.tolerance / 100});
}

Plan Planner::first(const SystemPtr& system, const TimeGrid& grid) {
  Cut start = system->mesh->cut;
  if (settings_.space) {
    coarsest_ = rootCut(*setting_.base);
    if (systems_.find(coarsest_)->space.firstHeld() == 0) coarsest_ = start;
    start = meshThatSeesData(*system->mesh, grid.end(), settings_.tolerance, settings_.maxDofs / 2);
  }
  if (!settings_.time) return stabilised({{start}, grid, settings_.space});
  const double mostSteps = std::min(mostStepsToSeeSource, grid.end() / leastStep(grid.end()));
  fewestSteps_ = stepsThatSeeSource(*system->mesh, grid.end(), settings_.tolerance, slotCount,
                                    static_cast<int>(mostSteps));
  return stabilised(
      {{start}, TimeGrid(grid.end(), std::max(fewestSteps_, std::min(grid.steps(), firstTrialSteps))), true});
}

Plan Planner::next(const Observations& observed) {
  const Plan& last = observed.plan();
  ++(last.trial ? trials_ : misses_);
  const int p = setting_.degree;
  // N triangles have fewer than N·p²/2 unknowns.
  const int mostCells =
      static_cast<int>(std::min<double>(mostTriangles(p), 2.0 * settings_.maxDofs / (p * p)));
  const ConstantModel constants(setting_);
  const SpaceModel model(observed, constants, rateWeight_);
  const MeshDesigner meshes(model, setting_, mostCells);
  const StepDesigner steps(observed, order_, leastStep(last.grid.end()));

  // With θ ∝ k^q the work goes like space^(−2/(p+1))·time^(−1/q), and is least with this split.
  const double spaceShare = 2.0 * order_ / (2 * order_ + p + 1);
  const double leastTime = settings_.time ? steps.leastTimePart() : observed.timePart();
  const bool timeComesFirst = !settings_.time || leastTime > (1 - spaceShare) * goal();
  const double spaceWanted = timeComesFirst ? remainder(leastTime) : spaceShare * goal();
  const double spaceExpected =
      settings_.space ? std::max(spaceWanted, meshes.leastSpacePart()) : observed.spacePart();
  const double timeExpected = std::max(leastTime, remainder(spaceExpected));

  const auto sizeFor = [&](double space, double time) {
    return Forecast{std::max<double>(setting_.base->cellCount(), meshes.cellsFor(space)) * p * p / 2,
                    steps.stepsFor(time)};
  };
  needed_ = sizeFor(spaceShare * settings_.tolerance, (1 - spaceShare) * settings_.tolerance);
  const double leastBound = leastTime + (settings_.space ? meshes.leastSpacePart() : observed.spacePart());
  Forecast closest = sizeFor(spaceExpected, timeExpected);
  if (!settings_.space) closest.unknowns = static_cast<double>(last.meshes[0].size()) * p * p / 2;
  if (!settings_.time) closest.steps = last.grid.steps();
  givenUp_ =
      last.trial && leastBound > doubtAfter(trials_) * settings_.tolerance && closest.work() > mostWorkInVain;
  if (givenUp_) return {last.meshes, last.grid};

  const double distance = std::max(observed.spacePart() / spaceExpected, observed.timePart() / timeExpected);
  double stagesLeft = std::max(0.0, std::ceil(std::log(distance / longestReach) / std::log(stageFactor)));
  // The user's mesh says little about graded ones.
  if (trials_ == 1 && observed.spacePart() > 2 * spaceExpected) stagesLeft = std::max(stagesLeft, 1.0);
  if (trials_ >= mostTrials || !last.trial) stagesLeft = 0;
  const double slack = std::pow(stageFactor, stagesLeft);

  Plan plan{last.meshes, last.grid, stagesLeft > 0};
  double space = observed.spacePart();
  if (settings_.space) {
    const double target = plan.trial ? slack * spaceExpected : spaceWanted;
    const int windows = plan.trial ? meshes.bestWindowCount(target) : static_cast<int>(last.meshes.size());
    MeshDesigner::Design design = meshes.design(windows, target);
    plan.meshes = std::move(design.meshes);
    for (Cut& mesh : plan.meshes) mesh = overlay(mesh, coarsest_);
    space = design.predicted;
    meshLimited_ = design.limited;
  }
  if (settings_.time) {
    StepDesigner::Design design = steps.design(plan.trial ? slack * timeExpected : remainder(space));
    const bool blind = fewestSteps_ > slotCount && stepsMissSource(*systems_.find(plan.meshes[0])->mesh,
                                                                   design.grid, settings_.tolerance);
    plan.grid = blind ? TimeGrid(last.grid.end(), std::max(fewestSteps_, design.grid.steps()))
                      : std::move(design.grid);
    stepLimited_ = design.limited;
  }
  return stabilised(std::move(plan));
}

std::string Planner::whyOutOfReach(double end) const {
  const std::string meshLimit =
      settings_.space ? "adapt.max_dofs = " + formatCount(settings_.maxDofs) : "adapt.space off";
  const std::string stepLimit =
      settings_.time ? "adapt.min_step = " + formatNumber(leastStep(end)) : "adapt.time off";
  return "It would need " + describe(*needed_) + ", which is out of reach with " + meshLimit + " and " +
         stepLimit + ". These results are those of a trial run. Raise the tolerance" +
         (order_ == 1 ? ", raise the degree, or choose the scheme newmark." : " or the degree.");
}

std::optional<std::string> Planner::obstacle(const Observations& observed) const {
  if (givenUp_) return whyOutOfReach(observed.plan().grid.end());
  const bool spaceStuck = !settings_.space || meshLimited_;
  const bool timeStuck = !settings_.time || stepLimited_;
  const double stuck = (spaceStuck ? observed.spacePart() : 0) + (timeStuck ? observed.timePart() : 0);
  if (stuck < settings_.tolerance && misses_ < mostMisses) return std::nullopt;

  std::string reason;
  if (spaceStuck) {
    reason +=
        "The space part is " + formatNumber(observed.spacePart(), 3) + ", and " +
        (settings_.space ? "adapt.max_dofs = " + formatCount(settings_.maxDofs) + " allows no finer mesh. "
                         : "adapt.space is off. ");
  }
  if (timeStuck) {
    reason +=
        "The time part is " + formatNumber(observed.timePart(), 3) + ", and " +
        (settings_.time
             ? "the least step, adapt.min_step = " + formatNumber(leastStep(observed.plan().grid.end())) +
                   ", allows no shorter one. "
             : "adapt.time is off. ");
  }
  if (reason.empty()) {
    return "The bound did not fall as predicted in " + std::to_string(mostMisses + 1) +
           " runs; the data may be too rough.";
  }
  if (needed_) return reason + "The tolerance would need " + describe(*needed_) + ".";
  reason.pop_back();
  return reason;
}

}  // namespace wavebound
