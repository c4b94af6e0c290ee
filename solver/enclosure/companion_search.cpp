#include "solver/enclosure/companion_search.h"

#include "solver/base/text.h"
#include "solver/enclosure/companion_solver.h"
#include "solver/mesh/forest.h"

namespace wavebound {
namespace {

constexpr int mostPasses = 12;
constexpr int mostFruitless = 2;
constexpr double fruitfulGain = 0.8;
/// Unknowns times steps. Below this a companion takes about a second, and another is always worth a try.
constexpr double cheapWork = 1e6;

double workOf(const Companion& companion) {
  return static_cast<double>(companion.unknowns) * companion.design.steps();
}

/// The radius at the limit on unknowns, if it went on falling with them as it has from one companion to the
/// next.
double radiusAtLimit(const Companion& before, const Companion& now, double mostUnknowns) {
  const double radius = now.radiusAtNodes.back();
  if (now.unknowns < 1.5 * before.unknowns) return 0;
  const double order = std::log(before.radiusAtNodes.back() / radius) /
                       std::log(static_cast<double>(now.unknowns) / before.unknowns);
  return radius * std::pow(now.unknowns / mostUnknowns, order);
}

}  // namespace

CompanionSearch::CompanionSearch(const Setting& setting, const EnclosureSettings& wishes, double end,
                                 Report report)
    : setting_(onTriangles(setting)),
      quadrilaterals_(setting.base->type != CellType::triangle),
      maxDofs_(wishes.maxDofs),
      designer_(setting_, wishes, end),
      report_(std::move(report)) {}

void CompanionSearch::resume(BestCompanion kept) {
  best_ = std::move(kept);
  last_ = best_.companion;
}

void CompanionSearch::begin(const Cut& finest, const WantedRadius& wanted) {
  best_.companion = last_ =
      solve(designer_.first(quadrilaterals_ ? rootCut(*setting_.base) : finest), wanted);
  if (fixedByHand()) best_.obstacle = "The companion was fixed by enclosure.degree or enclosure.steps.";
}

std::shared_ptr<const Companion> CompanionSearch::solve(const CompanionDesign& design,
                                                        const WantedRadius& wanted) {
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
  auditedFor_ = std::max({wanted(*companion), 1e-10 * companion->size, 1e-150});
  addUnseen(setting_, *companion, auditedFor_);
  return companion;
}

void CompanionSearch::improve(double radius, const WantedRadius& wanted) {
  const auto [design, limit] = designer_.next(*last_, radius);
  const bool same = design.cut == last_->design.cut && design.degree == last_->design.degree &&
                    design.nodes == last_->design.nodes;
  const std::string stalled = "The band has stopped narrowing; the data or the solution may be too rough.";
  // A companion that was audited for a wider band may need nothing but a closer look at the data.
  if (same && (!limit.empty() || radius > auditedFor_ / 2)) {
    best_.obstacle = limit.empty() ? stalled : limit;
    return;
  }
  try {
    last_.reset();
    last_ = solve(design, wanted);
  } catch (const FactorsTooLarge& error) {
    best_.obstacle = error.cause();
    return;
  }
  const Companion& before = *best_.companion;
  const double gain = last_->radiusAtNodes.back() / before.radiusAtNodes.back();
  // A companion that has begun to see the data is better, whatever its radius.
  const bool sawMore = last_->size > 2 * before.size;
  fruitless_ = sawMore || gain < fruitfulGain ? 0 : fruitless_ + 1;
  const bool wantsSteps = gain < 0.1 && last_->diagnosis.time > 2 * last_->diagnosis.space;
  const bool hopeless = !sawMore && !wantsSteps && workOf(*last_) > cheapWork &&
                        radiusAtLimit(before, *last_, maxDofs_) > 2 * radius;
  if (gain < 1) best_.companion = last_;
  if (fruitless_ >= mostFruitless || passes_ >= mostPasses || (fruitless_ > 0 && !limit.empty())) {
    best_.obstacle = limit.empty() ? stalled : limit;
  } else if (hopeless) {
    best_.obstacle =
        !limit.empty()
            ? limit
            : "The band narrows too slowly to get there within enclosure.max_dofs = " +
                  formatCount(maxDofs_) +
                  ". Jumps inside cells are the usual cause; for a or the damping, draw a medium instead.";
  }
}

}  // namespace wavebound
