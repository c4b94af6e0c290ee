#include "solver/simulation/accuracy_search.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solver/base/limits.h"
#include "solver/base/text.h"
#include "solver/problem/schemes.h"
#include "solver/simulation/companion_cache.h"

namespace wavebound {
namespace {

using enum Quantity;

constexpr int mostTrials = 10;
/// Unknowns times steps: about an hour.
constexpr double mostWork = 1e11;

std::string percent(double share) { return formatNumber(100 * share, 2) + "%"; }

std::string roughly(double count) {
  const double unit = std::pow(10, std::max(0.0, std::floor(std::log10(count)) - 1));
  return count < 1e15 ? formatCount(std::llround(std::round(count / unit) * unit)) : formatNumber(count, 2);
}

std::string describe(const Problem& problem) {
  const MeshSettings& mesh = problem.mesh;
  std::string text = "degree " + std::to_string(mesh.degree);
  if (mesh.size && !problem.domain.mesh) text += ", h = " + formatNumber(*mesh.size);
  if (mesh.refine > 0) text += ", each cell cut into " + formatCount(std::llround(std::pow(4, mesh.refine)));
  if (mesh.corners > 0) text += ", " + std::to_string(mesh.corners) + " bisections at the corners";
  return problem.time.steps > 0 ? text + " and " + formatCount(problem.time.steps) + " steps" : text;
}

bool sameBaseMesh(const Problem& a, const Problem& b) {
  return a.mesh.size == b.mesh.size && a.mesh.refine == b.mesh.refine;
}

}  // namespace

AccuracySearch::AccuracySearch(const Problem& problem, SimulationOptions options, Runner runner)
    : goal_(problem.adapt.value_or(AdaptSettings()).error.value_or(1)),
      options_(std::move(options)),
      runner_(std::move(runner)) {
  search(problem.adapt.value_or(AdaptSettings()), attempt(firstProposal(problem, options_.stop), nullptr));
}

void AccuracySearch::search(const AdaptSettings& adapt, Trial last) {
  constexpr double quickSteps = 1500;
  std::optional<double> order;
  bool mayUngrade = adapt.space;
  for (chosen_ = last;;) {
    if (last.met ? !chosen_.met || last.proposal.cost() < chosen_.proposal.cost() : !chosen_.met)
      chosen_ = last;
    if (!last.obstacle.empty()) {
      reason_ = last.obstacle;
      return;
    }
    // The corners were graded on suspicion. This trial keeps the companion, and so is cheap.
    if (last.met && last.proposal.problem.mesh.corners > 0 && std::exchange(mayUngrade, false)) {
      Proposal plain = last.proposal;
      plain.problem.mesh.corners = 0;
      if (Trial trial = attempt(std::move(plain), &last); trial.met) chosen_ = last = std::move(trial);
    }
    // The parts seldom add up in full. Once the goal is met, it is safe to try what that would save.
    const double together =
        last.met ? std::clamp(last.error / (last.parts.space + last.parts.time), 0.6, 1.0) : 1;
    Proposal next =
        nextProposal(adapt, last.proposal, {together * last.parts.space, together * last.parts.time}, order,
                     options_.stop);
    if (chosen_.met && next.cost() > 0.7 * chosen_.proposal.cost()) break;
    reason_ = whyOutOfReach(next, adapt);
    if (!reason_.empty()) return considerTrapezoid(next);
    if (trials_ >= mostTrials || next.problem == last.proposal.problem) {
      reason_ = trials_ >= mostTrials
                    ? "The error falls too slowly; the data or the solution may be too rough."
                    : "What may be adapted is not enough.";
      break;
    }
    // The mesh's part does not depend on the steps, so a new mesh is tried with few.
    const bool newMesh = next.problem.mesh.degree != last.proposal.problem.mesh.degree ||
                         std::abs(std::log(next.fineness / last.proposal.fineness)) > 0.25;
    if (newMesh && adapt.time && next.steps > 3 * quickSteps) setSteps(next, quickSteps, options_.stop);

    Trial trial = attempt(std::move(next), &last);
    const double refinement = std::log(trial.proposal.fineness / last.proposal.fineness);
    if (trial.proposal.problem.mesh.degree != last.proposal.problem.mesh.degree) {
      order.reset();
    } else if (refinement > 0.15 && last.parts.space < 0.2) {
      order = std::max(1.0, std::log(last.parts.space / trial.parts.space) / refinement);
    }
    last = std::move(trial);
  }
  considerTrapezoid(chosen_.proposal);
}

Problem AccuracySearch::enclosed(Problem problem) {
  if (!problem.enclosure) problem.enclosure.emplace();
  return problem;
}

AccuracySearch::Trial AccuracySearch::attempt(Proposal proposal, const Trial* before) {
  Trial trial{std::move(proposal)};
  const Problem& problem = trial.proposal.problem;
  trial.companions = before != nullptr && sameBaseMesh(problem, before->proposal.problem)
                         ? before->companions
                         : makeCompanionCache();
  const std::string name = "Trial " + std::to_string(++trials_) + ", " + describe(problem);
  const auto onStage = [&](const std::string& stage) {
    if (options_.onStage) options_.onStage(name + ". " + stage);
  };
  const auto [last, info, size] = runner_(enclosed(problem),
                                          {.threads = options_.threads,
                                           .smoothFrames = false,
                                           .stop = options_.stop,
                                           .onStage = onStage,
                                           .onlyEnclosure = true,
                                           .splitError = true,
                                           .companions = trial.companions},
                                          goal_);
  work_ += info.work;
  trial.proposal.unknowns = last[dofs];

  const EnclosureOutcome band = info.enclosure.value_or(EnclosureOutcome());
  const double estimate = (last[errorLow] + last[errorHigh]) / 2;
  trial.met = band.guaranteed && last[errorHigh] <= goal_ * (size - estimate);
  const double scale = size > 0 ? 1 / size : 0;
  trial.error = scale * estimate;
  constexpr double least = 1e-14;
  trial.parts = {std::max(least, scale * last[errorSpace]), std::max(least, scale * last[errorTime])};
  if (!band.guaranteed || (!band.met && !trial.met && last[errorHigh] - estimate > goal_ * size / 2)) {
    trial.obstacle = "No band can prove it. " + band.reason;
  } else if (size == 0) {
    trial.obstacle = "The wave is zero.";
  }
  return trial;
}

std::string AccuracySearch::whyOutOfReach(const Proposal& proposal, const AdaptSettings& adapt) const {
  const int mostUnknowns =
      std::min(adapt.maxDofs, enclosed(proposal.problem).enclosure.value_or(EnclosureSettings()).maxDofs / 2);
  std::string limit;
  if (proposal.cost() > mostWork || proposal.steps > limits::steps) limit = "that would take hours";
  if (proposal.unknowns > mostUnknowns)
    limit = mostUnknowns == adapt.maxDofs
                ? "the limit is " + formatCount(mostUnknowns) + " unknowns"
                : "the companion that proves it may have only " + formatCount(2LL * mostUnknowns);
  if (limit.empty()) return {};
  return "An error of " + percent(goal_) + " would take about " + roughly(proposal.unknowns) +
         " unknowns of degree " + std::to_string(proposal.problem.mesh.degree) + " and " +
         roughly(proposal.steps) + " steps, and " + limit + ".";
}

void AccuracySearch::considerTrapezoid(const Proposal& proposal) {
  constexpr double manySteps = 1000;
  constexpr int trialSteps = 400;
  if (traitsOf(proposal.problem.method.scheme).order != 1 || proposal.steps < manySteps) return;
  Proposal other = chosen_.proposal;
  other.problem.method = {.scheme = Scheme::newmark, .projection = other.problem.method.projection};
  setSteps(other, trialSteps, options_.stop);
  const double steps =
      stepsFor(other.problem.method, other.steps, attempt(other, &chosen_).parts.time, goal_ / 2);
  if (3 * steps < proposal.steps)
    advice_ =
        " The scheme is what costs: the trapezoidal rule would need about " + roughly(steps) + " steps.";
}

AdaptOutcome AccuracySearch::outcome(const HistoryRow& last, const RunInfo& info) const {
  const bool guaranteed = info.enclosure && info.enclosure->guaranteed;
  AdaptOutcome result{.met = guaranteed && last[errorHigh] <= goal_ * last[normMax],
                      .passes = trials_ + 1,
                      .settings = std::make_shared<const Problem>(chosen_.proposal.problem)};
  if (!result.met)
    result.reason = (reason_.empty() ? "The band is too wide to prove it." : reason_) + advice_;
  result.account = (result.met ? "Chose " : "Stopped at ") + describe(chosen_.proposal.problem) + ", with " +
                   formatCount(std::llround(last[dofs])) + " unknowns" +
                   (result.met ? ": the cheapest found that is accurate enough." : ".") +
                   " The mesh's error is about " + percent(chosen_.parts.space) +
                   " of the wave, and the time step's " + percent(chosen_.parts.time) + "." +
                   (result.met ? advice_ : "");
  return result;
}

}  // namespace wavebound
