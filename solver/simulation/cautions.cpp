#include "solver/simulation/cautions.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "solver/base/errors.h"
#include "solver/base/text.h"
#include "solver/formula/graph.h"
#include "solver/geometry/loops.h"
#include "solver/guarantee/minimum.h"
#include "solver/problem/check.h"
#include "solver/problem/elliptic_constant.h"

namespace wavebound {
namespace {

using symbolic::Id;
using symbolic::Op;
using Caution = std::optional<std::string>;

/// Shares in (0, 1) that fall in step with no grid and no tone.
double scattered(int index) { return std::fmod((index + 1) * std::numbers::phi, 1.0); }

/// The formula as an integral sees it: an equation such as x == 0.5 holds on no area, and t == 1 for no time.
Formula almostEverywhere(const Formula& formula) {
  symbolic::Graph graph;
  std::vector<bool> mayBeLevel;  // whether a node of the graph may be constant on a part of the domain
  const auto slopes = [&](Id id) {
    for (Id next = static_cast<Id>(mayBeLevel.size()); next < graph.size(); ++next) {
      const symbolic::Node node = graph[next];
      const bool switches = symbolic::isComparison(node.op) || node.op == Op::min || node.op == Op::max ||
                            node.op == Op::sign || node.op == Op::floor || node.op == Op::select;
      const auto inherits = [&](Id operand) { return operand != symbolic::none && mayBeLevel[operand]; };
      mayBeLevel.push_back(switches || std::ranges::any_of(node.operands, inherits));
    }
    return graph[id].variables != 0 && !mayBeLevel[id];
  };
  return graph.extract(graph.insert(formula, [&](Op op, Id a, Id b, Id c) {
    if (!symbolic::isComparison(op) || !slopes(graph.subtract(a, b))) return graph.make(op, a, b, c);
    if (op == Op::equal || op == Op::notEqual) return graph.constant(op == Op::equal ? 0 : 1);
    return graph.make(Op::less, a, b);
  }));
}

/// The first few terms of a sum.
std::vector<Formula> termsOf(const Formula& formula) {
  constexpr std::size_t mostTerms = 16;
  symbolic::Graph graph;
  std::vector<Formula> terms;
  for (std::vector<Id> open{graph.insert(formula)}; !open.empty() && terms.size() < mostTerms;) {
    const Id id = open.back();
    open.pop_back();
    if (const symbolic::Node node = graph[id]; node.op == Op::add || node.op == Op::subtract) {
      open.insert(open.end(), {node.operands[0], node.operands[1]});
    } else {
      terms.push_back(graph.extract(id));
    }
  }
  return terms;
}

bool isProvedZero(const Formula& formula, const Setting& setting, double end) {
  constexpr double underflow = 1e-100;
  constexpr int trials = 64;
  const Mesh& mesh = *setting.base;
  for (int trial = 0; trial < trials; ++trial) {
    const Point at = cellCentre(mesh, static_cast<int>((trial + 0.5) / trials * mesh.cellCount()));
    if (!(std::abs(formula(at.x, at.y, scattered(trial) * end)) < underflow)) return false;
  }
  CellGroups groups(mesh, {});
  return findLargest(formula, groups, {0, end}, setting.workers.stop()).high < underflow;
}

bool hasEquation(const Formula& formula) {
  return std::ranges::any_of(formula.expression().nodes, [](const symbolic::Node& node) {
    return node.op == Op::equal || node.op == Op::notEqual;
  });
}

/// A datum that knows no time has an `end` of 0.
Caution whyIdle(const std::string& name, const Formula& datum, const Setting& setting, double end) {
  if (datum.constant()) return std::nullopt;
  const auto isAtPoints = [&](const Formula& term) {
    return hasEquation(term) && isProvedZero(almostEverywhere(term), setting, end);
  };
  if (const std::vector<Formula> terms = termsOf(datum); std::ranges::any_of(terms, isAtPoints)) {
    return name + (terms.size() > 1 ? " has a term that" : "") + " is zero except " +
           (end > 0 ? "at points, on lines or at instants" : "at points or on lines") +
           ". It acts on no area, and so has no effect on the true wave. Spread it over a few cells, as in "
           "exp(-(x-0.5)^2/0.05^2) instead of x == 0.5.";
  }
  if (!isProvedZero(almostEverywhere(datum), setting, end)) return std::nullopt;
  const Box box = boundingBox(*setting.base);
  return name + " has no effect: it is zero on every area of the domain" +
         (end > 0 ? " up to t = " + formatNumber(end) : "") +
         ", and a point or a line does not count. The domain lies between " + formatPoint(box.low) + " and " +
         formatPoint(box.high) + ".";
}

/// The centres of the few cells in which f is strongest, of those that a short look finds.
std::vector<Point> loudestPlaces(const Setting& setting, double end) {
  constexpr int mostCells = 4096;
  constexpr int times = 32;
  constexpr std::size_t mostPlaces = 8;
  const Mesh& mesh = *setting.base;
  std::vector<double> x, y;
  for (int cell = 0; cell < mesh.cellCount(); cell += 1 + mesh.cellCount() / mostCells) {
    x.push_back(cellCentre(mesh, cell).x);
    y.push_back(cellCentre(mesh, cell).y);
  }
  std::vector<double> values(x.size());
  std::vector<std::pair<double, std::size_t>> strengths(x.size());
  for (int time = 0; time < times; ++time) {
    setting.source.evaluator.evaluate(x, y, scattered(time) * end, values.data());
    for (std::size_t i = 0; i < x.size(); ++i)
      strengths[i] = {std::fmax(strengths[i].first, std::abs(values[i])), i};
  }
  std::ranges::sort(strengths, std::greater());
  strengths.resize(std::min(strengths.size(), mostPlaces));
  std::vector<Point> places;
  places.reserve(strengths.size());
  for (const auto& [strength, i] : strengths) places.push_back({x[i], y[i]});
  return places;
}

/// The share of f's root mean square that straight lines between the time nodes miss: about 3.6/m² of a tone
/// with m steps a period. Such lines fit a zigzag from crest to trough too, so a sixth of the rise counts.
double shareMissed(const Setting& setting, const std::vector<Point>& places, const TimeGrid& grid) {
  constexpr int samples = 4;
  std::vector<double> x, y;
  for (const Point place : places) {
    x.push_back(place.x);
    y.push_back(place.y);
  }
  const auto at = [&](double t, std::vector<double>& values) {
    values.resize(x.size());
    setting.source.evaluator.evaluate(x, y, t, values.data());
  };
  std::vector<double> start, end, inside;
  double whole = 0;
  double missed = 0;
  double swing = 0;
  at(0, end);
  for (int n = 1; n <= grid.steps(); ++n) {
    throwIfCancelled(setting.workers.stop());
    start.swap(end);
    at(grid.time(n), end);
    const double k = grid.step(n);
    for (int sample = 0; sample < samples; ++sample) {
      const double share = (sample + scattered(n)) / samples;
      at(grid.time(n - 1) + share * k, inside);
      for (std::size_t i = 0; i < x.size(); ++i) {
        whole += k * inside[i] * inside[i];
        missed += k * std::pow(inside[i] - std::lerp(start[i], end[i], share), 2);
        swing += k * std::pow((end[i] - start[i]) / 6, 2);
      }
    }
  }
  return whole > 0 ? std::sqrt(std::max(missed, swing) / whole) : 0;
}

Caution whyStepsMissSource(const Problem& problem, const Setting& setting, const TimeGrid& grid) {
  constexpr double tooMuch = 0.33;   // under some three steps a period
  constexpr double little = 0.11;    // ten
  constexpr int mostSteps = 50'000;  // more would delay the start
  const bool stepIsGiven =
      problem.method.scheme != Scheme::semidiscrete && !(problem.adapt && problem.adapt->time);
  if (!stepIsGiven || !setting.data.f.dependsOn(Variable::t) || grid.steps() > mostSteps) return std::nullopt;
  const std::vector<Point> places = loudestPlaces(setting, grid.end());
  if (!(shareMissed(setting, places, grid) > tooMuch)) return std::nullopt;
  int steps = 2 * grid.steps();
  while (steps <= mostSteps && shareMissed(setting, places, TimeGrid(grid.end(), steps)) > little) steps *= 2;
  return "The time step is too long to follow " + std::string(setting.data.exact ? "exact" : "f") +
         ", which changes much within one step. Take more steps" +
         (steps <= mostSteps ? ": " + formatCount(steps) + " would follow it."
                             : ", ten or more to a period or a pulse.");
}

Caution whyConstantMisfits(const Problem& problem, const Setting& setting) {
  if (ellipticKindOf(problem) != EllipticKind::residual) return std::nullopt;
  const double alpha = setting.provedA.least;
  const double given = problem.estimator.cEl;
  // A constant that was set by hand may well be a tenth, or ten times, the usual one.
  const double leeway = given == 1 ? 3 : 100;
  if (given * alpha < leeway && given * alpha > 1 / leeway) return std::nullopt;
  return "C_el = " + formatNumber(given) + " suits an a near " + formatNumber(1 / given, 2) +
         ", but in these units the least a is α = " + formatNumber(alpha, 3) +
         ", so the residual estimator " +
         (given * alpha > 1 ? "is far too large" : "may be below the error") +
         ". Set C_el to 1/α: estimator.c_el = " + formatNumber(suitableEllipticConstant(alpha)) + ".";
}

}  // namespace

Cautions findCautions(const Problem& problem, const Setting& setting, const TimeGrid& grid) {
  Cautions cautions;
  const auto add = [&](const Caution& caution) {
    if (caution) cautions.warnings.push_back(*caution);
  };
  if (const WaveData& data = setting.data; !data.exact) {
    add(whyIdle("f", data.f, setting, grid.end()));
    add(whyIdle("u0", data.u0, setting, 0));
    add(whyIdle("u1", data.u1, setting, 0));
  }
  add(whyIdle("The damping", setting.data.materials[0].damping, setting, 0));
  cautions.idleDatum = !cautions.warnings.empty();
  add(whyStepsMissSource(problem, setting, grid));
  add(whyConstantMisfits(problem, setting));
  return cautions;
}

std::optional<std::string> cautionOfErrorOutsideBand(const HistoryRow& row) {
  const double error = row[Quantity::errorMax];
  const double slack = 1e-3 * error + 1e-10 * row[Quantity::normMax];
  if (!(error < row[Quantity::errorLow] - slack || error > row[Quantity::errorHigh] + slack))
    return std::nullopt;
  return "At t = " + formatNumber(row.time()) +
         " the error against the exact solution lies outside the guaranteed band. It is measured at sample "
         "points, "
         "which miss a part of that solution on this mesh. Trust the band, or refine the mesh.";
}

}  // namespace wavebound
