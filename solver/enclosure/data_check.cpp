#include "solver/enclosure/data_check.h"

#include "solver/enclosure/cell_coefficients.h"
#include "solver/enclosure/companion_solver.h"
#include "solver/enclosure/mesh_refinement.h"
#include "solver/enclosure/stage_space.h"
#include "solver/guarantee/clearing.h"
#include "solver/mesh/forest.h"

namespace wavebound {
namespace {

struct Datum {
  std::string key;
  Formula formula;
  /// A change of unit norm in it moves the radius by at most this.
  double lever = 0;
  bool isSource = false;
  bool isForce = false;  ///< the source or the velocity, to whose narrow features a wave answers weakly
  int medium = -1;       ///< of a coefficient
  bool isA = false;
};

/// The data that are not constant.
std::vector<Datum> dataOf(const Setting& setting, const Companion& companion) {
  const Diagnosis& known = companion.diagnosis;
  const double end = companion.design.nodes.back();
  const WaveData& given = setting.data;
  std::vector<Datum> data{{setting.keyOf("f"), given.f, end, true, true},
                          {setting.keyOf("u0"), given.u0, 1 + end * known.largestDamping},
                          {setting.keyOf("u1"), given.u1, end, false, true}};
  for (int medium = 0; medium < std::ssize(setting.a.pieces); ++medium) {
    // R₂ holds √a∇Z, and R₁ holds c(Z − u₀).
    const auto& [a, keyOfA] = setting.a.pieces[medium];
    const auto& [damping, keyOfDamping] = setting.damping.pieces[medium];
    data.push_back({.key = keyOfA,
                    .formula = a,
                    .lever = end * known.steepest / std::sqrt(known.leastA),
                    .medium = medium,
                    .isA = true});
    data.push_back(
        {.key = keyOfDamping, .formula = damping, .lever = 2 * end * known.highest, .medium = medium});
  }
  std::erase_if(data, [](const Datum& datum) { return datum.formula.constant() || datum.lever == 0; });
  return data;
}

/// With its weight in units of the radius.
Unseen search(const Setting& setting, const CompanionDesign& design, const Mesh& mesh, const Datum& datum,
              double leastA, double allowed, double effort) {
  std::vector<int> cells;
  if (datum.medium >= 0) {
    for (int cell = 0; cell < mesh.cellCount(); ++cell) {
      if (setting.layout.medium(design.cut[cell].root) == datum.medium) cells.push_back(cell);
    }
    // The gaps have counted the whole range of a in these.
    if (datum.isA && !cells.empty()) {
      std::vector<char> rough(mesh.cellCount());
      for (const RoughCell& one : cellsWithJumps(datum.formula, mesh, cells))
        rough[one.cell] = std::isfinite(one.values.high) ? 1 : 0;
      std::erase_if(cells, [&](int cell) { return rough[cell] != 0; });
    }
    if (cells.empty()) return {};
  }
  const Sampling sampling{mesh,
                          companionRuleDegree(setting, design.degree),
                          cells,
                          datum.isSource ? std::span(design.nodes) : std::span<const double>(),
                          StageSource::samplesPerStep,
                          datum.isForce ? Response::of(design.nodes.back(), std::sqrt(leastA)) : Response()};
  Unseen unseen = Clearing(datum.formula, sampling, setting.workers.stop())
                      .over(sampling.times, allowed / datum.lever, effort);
  unseen.weight *= datum.lever;
  return unseen;
}

std::vector<double> withHalvedSteps(std::vector<double> nodes, const std::vector<int>& steps) {
  for (const int step : steps) {
    if (nodes[step + 1] - nodes[step] > 1e-9 * nodes[step + 1])
      nodes.push_back((nodes[step] + nodes[step + 1]) / 2);
  }
  std::ranges::sort(nodes);
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  return nodes;
}

}  // namespace

void clearData(const Setting& setting, Companion& companion, double wanted) {
  const std::vector<Datum> data = dataOf(setting, companion);
  const double rest = companion.radiusAtNodes.back();
  const double allowed = 0.12 * std::max(rest, wanted);
  const double harmless = std::max(rest, 2.5 * wanted);
  double total = 0;
  double worst = 0;
  std::string reason;
  // A longer search is worth about as much as another companion would cost.
  const double effort =
      4 + static_cast<double>(companion.design.cut.size()) * companion.design.steps() / 8000;
  // The source is the hardest to clear, so it comes last and gets what the others leave.
  for (auto datum = data.rbegin(); datum != data.rend(); ++datum) {
    const double share =
        datum->isSource ? std::max(allowed - total, allowed / 2) : allowed / (2 * data.size());
    const Unseen unseen =
        search(setting, companion.design, *companion.mesh, *datum, companion.diagnosis.leastA, share, effort);
    total += unseen.weight;
    if (std::isfinite(unseen.weight)) companion.startTerms.unseen += unseen.weight;
    if (unseen.weight <= std::max(worst, share)) continue;
    worst = unseen.weight;
    reason = reasonFor(datum->key, unseen);
  }
  if (!(total <= harmless)) companion.doubt = reason;
  companion.radiusAtNodes = radii(companion.startTerms, companion.stepTerms);
}

CompanionDesign seeingData(const Setting& setting, CompanionDesign design, const Companion& last,
                           double allowed, const std::function<bool(const CompanionDesign&)>& fits) {
  // What was missed may be most of the wave, and then far more is allowed. So one pass goes only so far.
  constexpr double furthest = 1e-4;
  constexpr int mostRounds = 14;
  const std::vector<Datum> data = dataOf(setting, last);
  for (const Datum& datum : data) {
    double goal = allowed / data.size();
    for (int round = 0; round < mostRounds; ++round) {
      Forest forest(*setting.base);
      forest.refineTo(design.cut);
      const Unseen unseen = search(setting, design, forest.mesh(), datum, last.diagnosis.leastA, goal, 1);
      // A search that has merely run out is repeated at length on the next companion.
      if (unseen.weight <= goal ||
          (unseen.outOfBudget && std::isfinite(unseen.weight) && (round > 0 || unseen.weight < 100 * goal)))
        break;
      if (std::isfinite(unseen.weight)) goal = std::max(goal, furthest * unseen.weight);
      CompanionDesign finer{quartered(*setting.base, design.cut, unseen.cells), design.degree,
                            withHalvedSteps(design.nodes, unseen.steps)};
      if ((finer.cut == design.cut && finer.nodes == design.nodes) || !fits(finer)) break;
      design = std::move(finer);
    }
  }
  return design;
}

}  // namespace wavebound
