#include "solver/enclosure/companion_search.h"

#include "solver/base/text.h"
#include "solver/enclosure/companion_solver.h"
#include "solver/mesh/forest.h"

namespace wavebound {

CompanionSearch::CompanionSearch(const Setting& setting, const EnclosureSettings& wishes, double end,
                                 bool modest, Report report)
    : setting_(onTriangles(setting)),
      quadrilaterals_(setting.base->type != CellType::triangle),
      modest_(modest),
      budget_(Budget::of(wishes.maxDofs, modest)),
      designer_(setting_, wishes, end, budget_),
      report_(std::move(report)) {}

void CompanionSearch::resume(BestCompanion kept) {
  best_ = std::move(kept);
  if (best_.outOfBudget && !modest_)
    best_ = {.companion = best_.companion, .attempts = {best_.attempts.back()}};
  last_ = best_.companion;
}

void CompanionSearch::begin(const Cut& finest, const Judge& judge) {
  solve(designer_.first(quadrilaterals_ ? rootCut(*setting_.base) : finest), judge);
  if (fixedByHand()) best_.obstacle = "The companion was fixed by enclosure.degree or enclosure.steps.";
}

void CompanionSearch::solve(const CompanionDesign& design, const Judge& judge) {
  const std::string stage = "Companion " + std::to_string(++passes_) + ", of degree " +
                            std::to_string(design.degree) + " on " + formatCount(std::ssize(design.cut)) +
                            " cells";
  if (report_) report_(stage);
  auto companion = std::make_shared<Companion>(solveCompanion(setting_, design, [&](int n) {
    if (report_) report_(stage + ": step " + formatCount(n + 1) + " of " + formatCount(design.steps()));
  }));
  if (!std::isfinite(companion->radiusAtNodes.back())) {
    throw InputError("data",
                     "The companion of the enclosure overflows. Look for data that grow without limit, or "
                     "scale them down.");
  }
  auditedFor_ = std::max({judge(*companion).radius, 1e-10 * companion->size, 1e-150});
  addUnseen(setting_, *companion, auditedFor_);
  const double radius = companion->radiusAtNodes.back();
  best_.attempts.push_back({1.0 * companion->unknowns, 1.0 * design.steps(), companion->size, radius,
                            companion->diagnosis.space, companion->diagnosis.time});
  last_ = companion;
  if (!best_.companion || radius < best_.companion->radiusAtNodes.back()) best_.companion = companion;
}

void CompanionSearch::stopAt(Limit limit) {
  best_.outOfBudget = modest_ && (limit == Limit::memory || limit == Limit::work);
  best_.obstacle = best_.outOfBudget ? "A narrower band would take more time and memory."
                                     : explain(limit, static_cast<int>(budget_.unknowns));
}

void CompanionSearch::narrow(const Judge& judge, bool once) {
  constexpr double worthwhileGain = 0.8;
  for (const Companion* const first = best_.companion.get(); best_.obstacle.empty();) {
    const Need need = judge(*best_.companion);
    if (need.met) return;
    if (const Limit verdict = verdictOn(best_.attempts, need.radius, budget_.unknowns);
        verdict != Limit::none)
      return stopAt(verdict);
    if (once && best_.companion.get() != first) return;

    const auto [design, limit, gain] = designer_.next(*last_, need.radius, orderInTime(best_.attempts));
    if (limit != Limit::none && gain > worthwhileGain) return stopAt(limit);
    // A companion that was audited for a wider band may need nothing but a closer look at the data.
    if (design == last_->design && need.radius > auditedFor_ / 2)
      return stopAt(limit == Limit::none ? Limit::stalled : limit);
    try {
      solve(design, judge);
    } catch (const FactorsTooLarge&) {
      return stopAt(Limit::memory);
    } catch (const std::bad_alloc&) {
      return stopAt(Limit::memory);
    } catch (const StoreFull& error) {
      best_.obstacle = error.cause();
    }
    if (limit != Limit::none && best_.obstacle.empty()) stopAt(limit);
  }
}

}  // namespace wavebound
