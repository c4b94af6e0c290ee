#include "solver/simulation/accuracy_model.h"

#include <algorithm>
#include <cmath>

#include "solver/base/limits.h"
#include "solver/problem/base_mesh.h"
#include "solver/problem/check.h"
#include "solver/problem/schemes.h"
#include "solver/problem/time_grid.h"
#include "solver/simulation/stable_step.h"
#include "solver/system/corners.h"

namespace wavebound {
namespace {

/// The two parts may take this share of the goal. The rest is for the radius, and for the model's own error.
constexpr double plannedShare = 0.75;
constexpr double mostCellsMeshed = 50'000;

double toTwoDigits(double value, bool up) {
  const double exponent = std::floor(std::log10(value)) - 1;
  const double power = std::pow(10, std::abs(exponent));
  const auto whole = [up](double number) {
    return up ? std::ceil(number - 1e-9) : std::floor(number + 1e-9);
  };
  return exponent < 0 ? whole(value * power) / power : whole(value / power) * power;
}

bool hasSize(const Problem& problem) { return !problem.domain.mesh && !problem.mesh.grid; }

double cellsOf(const Problem& problem, const std::stop_token& stop) {
  const Mesh mesh = makeBaseMesh(problem, stop);
  return mesh.cellCount() * (mesh.cornersPerCell() - 2.0);
}

/// A wave with θ = κh has the error A θᵖ⁺¹/(p + 1)!, where A stands for what gathers on its way.
double errorAtDegree(double error, int from, int to) {
  constexpr double gathered = 3;
  const double theta = std::pow(error * std::tgamma(from + 2) / gathered, 1.0 / (from + 1));
  return gathered * std::pow(theta, to + 1) / std::tgamma(to + 2);
}

/// Makes h smaller by about this factor, and returns the factor that it took. A mesh that is not made from
/// shapes can only be halved.
double refine(Problem& problem, double factor) {
  MeshSettings& mesh = problem.mesh;
  if (!hasSize(problem)) {
    const int levels = std::max(-mesh.refine, static_cast<int>(std::ceil(std::log2(factor) - 0.02)));
    mesh.refine += levels;
    return std::exp2(levels);
  }
  const double size = std::ldexp(mesh.size.value_or(defaultMeshSize(problem.domain.shapes)), -mesh.refine);
  const double widest = std::max(size, 12 * defaultMeshSize(problem.domain.shapes));
  mesh.refine = 0;
  mesh.size = toTwoDigits(std::min(size / std::max(factor, 1 / 2.5), widest), false);
  return size / *mesh.size;
}

/// At an L-shaped corner the error falls like 2^(−2c/3) with c bisections.
int cornersFor(const Problem& problem, double goal, const std::stop_token& stop) {
  if (cellTypeOf(problem) != CellType::triangle) return 0;
  const Mesh mesh = makeBaseMesh(problem, stop);
  const SingularCorners corners(mesh, {layOut(problem, mesh, stop).walls});
  const int levels =
      std::clamp(static_cast<int>(std::lround(-1.5 * std::log2(goal))) - 4, 0, limits::bisections / 2);
  for (int cell = 0; cell < mesh.cellCount(); ++cell) {
    if (corners.wantsBisection({mesh.corner(cell, 0), mesh.corner(cell, 1), mesh.corner(cell, 2)}, 0, levels))
      return levels;
  }
  return 0;
}

}  // namespace

double stepsFor(const Method& method, double steps, double error, double wanted) {
  const int order = traitsOf(method.scheme).order;
  if (order == 0) return steps;
  // A wave that is damped away, or out of phase, has an error of about 1 however long the steps are.
  const double unsaturated = -std::log1p(-std::min(error, 0.9));
  return steps * std::max(0.125, std::pow(unsaturated / wanted, 1.0 / order));
}

void setSteps(Proposal& proposal, double steps, const std::stop_token& stop) {
  constexpr double fewestSteps = 20;
  Problem& problem = proposal.problem;
  const double end = makeTimeGrid(problem).end();
  if (proposal.unknowns <= 2 * mostCellsMeshed)
    steps = std::max(steps, end / 0.95 / largestStableStep(problem, stop).value_or(HUGE_VAL));
  proposal.steps = std::ceil(toTwoDigits(std::max(steps, fewestSteps), true));
  problem.time = {.end = end, .steps = static_cast<int>(std::min<double>(proposal.steps, limits::steps))};
}

Proposal firstProposal(const Problem& problem, const std::stop_token& stop) {
  const AdaptSettings adapt = problem.adapt.value_or(AdaptSettings());
  Proposal first{problem};
  first.problem.adapt.reset();
  if (adapt.space) first.problem.mesh.corners = cornersFor(first.problem, adapt.error.value_or(1), stop);
  first.steps = makeTimeGrid(problem).steps();
  if (adapt.time && std::isfinite(stabilityLimitOf(problem.method))) setSteps(first, first.steps, stop);
  return first;
}

Proposal nextProposal(const AdaptSettings& adapt, const Proposal& last, ErrorParts measured,
                      std::optional<double> order, const std::stop_token& stop) {
  const double planned = plannedShare * adapt.error.value_or(1);
  const int degree = last.problem.mesh.degree;
  const int orderInTime = traitsOf(last.problem.method.scheme).order;
  const bool choosesSteps = adapt.time && orderInTime > 0;
  const double cells = cellsOf(last.problem, stop);

  std::optional<Proposal> best;
  double leastPrice = HUGE_VAL;
  for (int tried = adapt.degree ? 1 : degree; tried <= (adapt.degree ? limits::degree : degree); ++tried) {
    Proposal next = last;
    next.problem.mesh.degree = tried;
    // A wave that holds a higher degree below its order does the same to this one.
    const double power = order && *order < degree + 0.5 ? std::min(tried + 1.0, *order) : tried + 1;
    // Unknowns times steps is least if each part's share is as the power of its error in that product.
    const double spaceShare = choosesSteps ? (2 / power) / (2 / power + 1.0 / orderInTime)
                                           : std::max(0.1, 1 - measured.time / planned);
    const double error = errorAtDegree(measured.space, degree, tried);
    const double factor =
        adapt.space ? refine(next.problem, std::pow(error / (spaceShare * planned), 1 / power)) : 1;
    next.fineness *= factor;
    next.expected.space = error / std::pow(factor, power);
    next.unknowns *=
        std::pow(1.0 * tried / degree, 2) *
        (cells * factor * factor < mostCellsMeshed ? cellsOf(next.problem, stop) / cells : factor * factor);
    next.expected.time = choosesSteps ? std::max(planned - next.expected.space, planned / 4) : measured.time;
    if (choosesSteps)
      next.steps = stepsFor(last.problem.method, last.steps, measured.time, next.expected.time);

    // An unknown of a higher degree costs more, the degree that was measured is surer, and one that misses is
    // a last resort.
    const double miss = std::max(1.0, (next.expected.space + next.expected.time) / planned / 1.1);
    const double price = next.cost() * (tried + 6) * (tried == degree ? 0.8 : 1) * std::pow(miss, 8);
    if (best && !(price < leastPrice)) continue;
    leastPrice = price;
    best = std::move(next);
  }
  Proposal chosen = best.value_or(last);
  if (choosesSteps) setSteps(chosen, chosen.steps, stop);
  return chosen;
}

}  // namespace wavebound
