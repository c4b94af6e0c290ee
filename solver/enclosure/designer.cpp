#include "solver/enclosure/designer.h"

#include <iterator>
#include <numeric>

#include "solver/base/limits.h"
#include "solver/base/text.h"
#include "solver/enclosure/companion_solver.h"
#include "solver/enclosure/mesh_refinement.h"
#include "solver/guarantee/jumps.h"
#include "solver/mesh/statistics.h"
#include "solver/system/data_audit.h"

namespace wavebound {
namespace {

constexpr int highestDegree = 7;

/// Shares of the radius that is wanted. The first two add up like the sides of a right angle. Steps are
/// cheap.
constexpr double spaceShare = 0.8;
constexpr double timeShare = 0.25;
constexpr double dataShare = 0.1;

/// Predictions are trusted this far in one pass.
constexpr double mostStepGrowth = 6;
constexpr double mostUnknownsGrowth = 6;

/// Each run of equal steps gets `factor` times as many.
std::vector<double> withMoreSteps(const std::vector<double>& nodes, double factor) {
  std::vector<double> result{0};
  for (std::size_t first = 0, last = 1; last < nodes.size(); first = last++) {
    const double k = nodes[last] - nodes[first];
    while (last + 1 < nodes.size() && std::abs(nodes[last + 1] - nodes[last] - k) < 1e-6 * k) ++last;
    const int count =
        std::max(1, static_cast<int>(std::lround(factor * static_cast<double>(last - first) + 0.3)));
    for (int n = 1; n <= count; ++n)
      result.push_back(std::lerp(nodes[first], nodes[last], static_cast<double>(n) / count));
  }
  return result;
}

/// Halves the steps that have far more than their share of the time part, which falls like k to this order.
/// Returns by what factor that should shrink it, which need not be below `enough`.
double halveWorstSteps(const Companion& last, double enough, double order, std::vector<double>& nodes) {
  constexpr double excess = 10;
  std::vector<double> parts;
  parts.reserve(last.stepTerms.size());
  for (const StepTerms& step : last.stepTerms) parts.push_back(radii({}, {step.inTime()}).back());
  const double before = std::reduce(parts.begin(), parts.end());
  double now = before;
  while (now > enough * before && nodes.size() < 2 * last.design.nodes.size()) {
    const auto worst = std::ranges::max_element(parts);
    if (*worst < excess * now / static_cast<double>(parts.size())) break;
    const auto n = worst - parts.begin();
    now -= *worst * (1 - std::exp2(-order));
    const double ofHalf = *worst *= std::exp2(-order - 1);
    parts.insert(worst, ofHalf);
    nodes.insert(nodes.begin() + n + 1, (nodes[n] + nodes[n + 1]) / 2);
  }
  return before > 0 ? now / before : 1;
}

}  // namespace

CompanionDesigner::CompanionDesigner(const Setting& setting, const EnclosureSettings& wishes, double end,
                                     const Budget& budget)
    : setting_(setting),
      wishes_(wishes),
      end_(end),
      budget_(budget),
      corners_(*setting.base, setting.layout) {}

/// With a node wherever the source or a wall switches, so that it is smooth within each step.
std::vector<double> CompanionDesigner::firstNodes(int steps) const {
  constexpr std::size_t mostSwitches = 400;
  std::vector<double> ends = switchTimes(setting_.data.f, end_);
  for (const WallCondition& wall : setting_.data.walls)
    std::ranges::copy(switchTimes(wall.rest, end_), std::back_inserter(ends));
  std::ranges::sort(ends);
  if (wishes_.steps || ends.size() > mostSwitches) ends.clear();
  ends.push_back(end_);
  std::vector<double> nodes{0};
  for (const double end : ends) {
    const double start = nodes.back();
    if (end < end_ && std::min(end - start, end_ - end) < 1e-12 * end_) continue;
    const int count = std::max(1, static_cast<int>(std::ceil((end - start) / end_ * steps - 1e-6)));
    for (int n = 1; n <= count; ++n) nodes.push_back(std::lerp(start, end, static_cast<double>(n) / count));
  }
  return nodes;
}

CompanionDesign CompanionDesigner::first(const Cut& finest) const {
  const Mesh& base = *setting_.base;
  const auto unknowns = [&](const CompanionDesign& design) {
    return unknownsOn(base, design.cut, design.degree);
  };
  CompanionDesign design{finest, wishes_.degree.value_or(std::min(setting_.degree + 2, highestDegree))};
  if (!fixedByHand()) {
    // The higher degree makes up for the run's last bisections.
    for (CellAddress& cell : design.cut) {
      const int undone = std::min(cell.depth, 3);
      cell = {cell.root, cell.depth - undone, cell.path >> undone};
    }
    design.cut = conformingCut(base, design.cut);
    constexpr double fewUnknowns = 4000;
    while (design.degree < 5 && unknowns(design) < fewUnknowns) ++design.degree;
    while (design.degree > 1 && unknowns(design) > budget_.roomFor(design.degree, 0).unknowns)
      --design.degree;
  }
  Cut graded = gradedTowardsCorners(base, design.cut, corners_, design.degree);
  if (fixedByHand() || unknownsOn(base, graded, design.degree) <= budget_.roomFor(design.degree, 0).unknowns)
    design.cut = std::move(graded);

  // The run's mesh presumably suits the wave, and a step may cross about four of its nodes.
  const Point centre = cellCentre(base, 0);
  const double speed = std::sqrt(setting_.a.pieces[setting_.layout.medium(0)].formula(centre.x, centre.y, 0));
  const double crossed = end_ * speed * setting_.degree * std::sqrt(finest.size() / (2 * measure(base).area));
  const double most =
      fixedByHand()
          ? 400
          : std::clamp(Budget{.work = std::min(budget_.work, 4e6)}.mostSteps(unknowns(design)), 16.0, 400.0);
  design.nodes =
      firstNodes(wishes_.steps.value_or(static_cast<int>(std::fmin(std::fmax(crossed / 4, 6), most))));
  const Budget whole = Budget::of(limits::unknowns, false);
  if (const auto [room, limit] = whole.roomFor(design.degree, design.steps()); unknowns(design) > room) {
    throw InputError(
        "enclosure",
        "The companion would have " + formatCount(std::llround(unknowns(design))) + " unknowns in each of " +
            formatCount(design.steps()) + " steps, which " +
            (limit == Limit::work ? "would take too long" : "do not fit in memory") +
            ". Lower enclosure.degree, enclosure.steps or enclosure.max_dofs, or take a coarser mesh.");
  }
  return design;
}

CompanionDesigner::Next CompanionDesigner::next(const Companion& last, double wanted, double order) const {
  const Mesh& base = *setting_.base;
  const Diagnosis& parts = last.diagnosis;
  const double present = unknownsOn(base, last.design.cut, last.design.degree);
  const double trusted = mostUnknownsGrowth * present + 20'000;
  const auto roomFor = [&](int degree) { return budget_.roomFor(degree, last.design.steps()); };

  // Of the degrees that reach the goal, the cheapest; and if none does, the one that comes nearest.
  Next result{last.design};
  const double gain = spaceShare * wanted / parts.space;
  double reached = 1;
  double leastCost = std::numeric_limits<double>::infinity();
  for (int degree = last.design.degree; gain < 1 && degree <= std::min(last.design.degree + 3, highestDegree);
       ++degree) {
    const double most = std::min(trusted, roomFor(degree).unknowns);
    if (unknownsOn(base, last.design.cut, degree) > most) break;
    RefinedMesh refined = refineByIndicators(base, last, corners_, degree, gain, most);
    const double cost = bytesOf(unknownsOn(base, refined.cut, degree), degree);
    if (reached <= gain ? refined.gain > gain || cost >= leastCost : refined.gain >= reached) continue;
    result.design.cut = std::move(refined.cut);
    result.design.degree = degree;
    reached = refined.gain;
    leastCost = cost;
  }
  const Budget::Room room = roomFor(result.design.degree);
  if (reached > gain && room.unknowns < trusted) result.limit = room.limit;

  // The time part need not be far below a space part that cannot shrink.
  const double space = reached * parts.space;
  const double timeGoal = std::max(timeShare * wanted, space / 4);
  double time = parts.time * halveWorstSteps(last, timeGoal / parts.time, order, result.design.nodes);
  const double needed = std::min(std::pow(time / timeGoal, 1 / order), mostStepGrowth);
  const double possible =
      budget_.mostSteps(unknownsOn(base, result.design.cut, result.design.degree)) / result.design.steps();
  if (const double growth = std::min(needed, possible); growth > 1) {
    result.design.nodes = withMoreSteps(result.design.nodes, growth);
    time /= std::pow(growth, order);
  }
  if (needed > std::max(1.0, possible) && result.limit == Limit::none) result.limit = Limit::work;
  result.gain = (std::hypot(space, time) + dataShare * parts.unseen) /
                (std::hypot(parts.space, parts.time) + parts.unseen);

  // Data that quadrature misses show in no indicator. What was missed may be most of the wave, and then far
  // more is allowed, so one pass goes only so far.
  const double allowed = std::max({dataShare * wanted, reached > gain ? space / 2 : 0, 1e-3 * parts.unseen});
  if (parts.unseen > 1.5 * allowed) {
    CompanionDesign& design = result.design;
    SampledMesh sampling = last.sampling;
    sampling.ruleDegree = sampling.initialDegree = companionRuleDegree(setting_, design.degree);
    const auto fits = [&](const Resolution& finer) {
      const double unknowns = unknownsOn(base, finer.cut, design.degree);
      const auto steps = static_cast<double>(finer.nodes.size());
      return unknowns <= std::max(std::min(trusted, room.unknowns), present) &&
             steps <= budget_.mostSteps(unknowns);
    };
    auto [cut, nodes] = seeingData(setting_, sampling, {design.cut, design.nodes}, allowed, allowed, fits);
    design = {std::move(cut), design.degree, std::move(nodes)};
  }
  return result;
}

}  // namespace wavebound
