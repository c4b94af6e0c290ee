#include "solver/enclosure/companion_model.h"

#include <algorithm>
#include <cmath>

#include "solver/base/os.h"
#include "solver/base/text.h"
#include "solver/collocation/stages.h"

namespace wavebound {
namespace {

/// Assembling and factorising cost as much as so many steps.
constexpr double stepsOfSetup = 12;

/// One that has begun to see the data is better, whatever its radius.
bool gained(const Attempt& before, const Attempt& now) {
  return now.size > 2 * before.size || now.radius < 0.8 * before.radius;
}

}  // namespace

double workOf(double unknowns, double steps) { return unknowns * (steps + stepsOfSetup); }

// Four complex factors, the flux's factor and the matrices, as measured on meshes of 50,000 unknowns.
double bytesOf(double unknowns, int degree) { return unknowns * (6000 + 12'000.0 / (degree * degree)); }

Budget Budget::of(int maxDofs, bool modest) {
  const auto available = static_cast<double>(os::availableMemory());
  if (modest) return {1.0 * maxDofs, std::min(450e6, available / 3), 6e6};
  return {1.0 * maxDofs, 0.7 * available, 2e8};
}

Budget::Room Budget::roomFor(int degree, double steps) const {
  return std::min({Room{unknowns, Limit::unknowns}, Room{bytes / bytesOf(1, degree), Limit::memory},
                   Room{work / workOf(1, steps), Limit::work}},
                  [](const Room& a, const Room& b) { return a.unknowns < b.unknowns; });
}

double Budget::mostSteps(double count) const { return std::min(20'000.0, work / count - stepsOfSetup); }

double orderInTime(std::span<const Attempt> attempts) {
  constexpr double usual = stageCount - 1;
  if (attempts.size() < 2) return usual;
  const Attempt& before = attempts[attempts.size() - 2];
  const Attempt& now = attempts.back();
  if (now.steps < 1.1 * before.steps || !(now.time > 0 && before.time > 0)) return usual;
  // Steps that could not follow the wave at all say nothing about the order.
  if (before.time > before.size) return usual;
  return std::clamp(std::log(before.time / now.time) / std::log(now.steps / before.steps), 2.0, usual);
}

Limit verdictOn(std::span<const Attempt> attempts, double wanted, double mostUnknowns) {
  constexpr std::size_t mostAttempts = 12;
  constexpr double cheapWork = 5e5;
  const std::size_t count = attempts.size();
  if (count < 2) return Limit::none;
  const Attempt& before = attempts[count - 2];
  const Attempt& now = attempts.back();
  if (count >= mostAttempts || (count > 2 && !gained(before, now) && !gained(attempts[count - 3], before)))
    return Limit::stalled;
  if (workOf(now.unknowns, now.steps) < cheapWork || now.unknowns < 1.5 * before.unknowns ||
      now.size > 2 * before.size)
    return Limit::none;
  if (now.time > 2 * now.space && now.space < before.space / 10) return Limit::none;
  const double order = std::log(before.radius / now.radius) / std::log(now.unknowns / before.unknowns);
  return now.radius * std::pow(now.unknowns / mostUnknowns, order) > 2 * wanted ? Limit::slow : Limit::none;
}

std::string explain(Limit limit, int maxDofs) {
  switch (limit) {
    case Limit::unknowns:
      return "enclosure.max_dofs = " + formatCount(maxDofs) + " allows no finer companion.";
    case Limit::memory:
      return "A finer companion would not fit in memory.";
    case Limit::work:
      return "A finer companion would take too long.";
    case Limit::stalled:
      return "The band has stopped narrowing; the data or the solution may be too rough.";
    case Limit::slow:
      return "The band narrows too slowly to get there within enclosure.max_dofs = " + formatCount(maxDofs) +
             ". Jumps inside cells are the usual cause; for a or the damping, draw a medium instead.";
    default:
      return {};
  }
}

}  // namespace wavebound
