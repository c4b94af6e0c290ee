#include "solver/estimators/hypotheses.h"

#include <set>

#include "solver/base/text.h"
#include "solver/fem/quadrature.h"
#include "solver/fem/walls.h"
#include "solver/flux/cell_constants.h"
#include "solver/flux/pieces.h"
#include "solver/problem/schemes.h"

namespace wavebound {
namespace {

using Reasons = std::vector<std::string>;

std::string counted(std::size_t count, const std::string& thing) {
  return count == 1 ? "a " + thing : formatCount(static_cast<std::int64_t>(count)) + " " + thing + "s";
}

Reasons whyNotConvex(const MeshStatistics& statistics) {
  const std::string opening = "The domain is not convex: it has ";
  Reasons reasons;
  if (statistics.pieces > 1) reasons.push_back(opening + counted(statistics.pieces, "separate piece") + ".");
  if (statistics.holes > 0) {
    reasons.push_back(opening + counted(statistics.holes, "hole") + ", with re-entrant corners.");
  } else if (!statistics.reentrantCorners.empty()) {
    reasons.push_back(opening + counted(statistics.reentrantCorners.size(), "re-entrant corner") + ".");
  }
  return reasons;
}

Reasons whyNotLipschitz(const Setting& setting) {
  const MediumFormulas::Piece& first = setting.a.pieces[setting.layout.medium(0)];
  for (const int medium : std::set(setting.layout.media.begin(), setting.layout.media.end())) {
    const auto& [a, key] = setting.a.pieces[medium];
    if (key != first.key && !(a.constant() && a.constant() == first.formula.constant()))
      return {"The coefficient a is not Lipschitz: it may jump where two media meet."};
  }
  if (const std::optional<Point>& place = setting.provedA.roughPlace)
    return {"The coefficient a is not shown to be Lipschitz: it may have a jump near " + describe(*place) +
            "."};
  if (setting.provedA.steepest) return {};
  return {"Interval arithmetic finds no bound on the slope of a, so a may not be Lipschitz."};
}

Reasons whereItLeaks(const Setting& setting) {
  const std::optional<Point> place = findLeakingVertex(*setting.base, setting.layout);
  if (!place) return {};
  return {
      "A piece of the domain with no fixed wall touches another at the single point " + describe(*place) +
      ". The elements leak through it, and the true wave does not. Part the pieces, or let them overlap."};
}

Reasons whereAbsorptionIsUnbounded(const Setting& setting) {
  const Mesh& mesh = *setting.base;
  const auto noBound = [&](const std::string& name, int cell) {
    return Reasons{"Interval arithmetic finds no upper bound on " + name + " near " +
                   describe(cellCentre(mesh, cell)) + ". Cap its formula with min(…)."};
  };
  const std::vector<Interval> c = rangesOnCells(setting.damping, mesh, setting.layout, 0);
  for (int cell = 0; cell < mesh.cellCount(); ++cell) {
    if (!std::isfinite(c[cell].high)) return noBound("the damping", cell);
  }
  if (setting.allWallsFixed()) return {};
  const std::vector<Interval> a = rangesOnCells(setting.a, mesh, setting.layout, 0);
  for (const WallSide& wall : sidesThatAreNotFixed(mesh, oppositeSides(mesh), setting.layout)) {
    if (wall.kind == WallKind::open && !std::isfinite(a[wall.cell].high)) return noBound("a", wall.cell);
  }
  return {};
}

Reasons unless(bool holds, const std::string& reason) { return holds ? Reasons() : Reasons{reason}; }

Reasons whyNot(Hypothesis hypothesis, const Problem& problem, const Setting& setting,
               const MeshStatistics& statistics) {
  switch (hypothesis) {
    case Hypothesis::convexDomain:
      return whyNotConvex(statistics);
    case Hypothesis::lipschitzCoefficient:
      return whyNotLipschitz(setting);
    case Hypothesis::triangles:
      return unless(setting.base->type == CellType::triangle,
                    "Interpolation constants are known for triangles, but not for quadrilaterals.");
    case Hypothesis::holdsBetweenNodes:
      return {"The semidiscrete bound takes its maximum and its integral at the reported times only."};
    case Hypothesis::knownEllipticConstant:
      return {"The residual estimator assumes the unknown constant C_el = " +
              formatNumber(problem.estimator.cEl) + "."};
    case Hypothesis::computedPoincareConstant:
      return unless(!problem.estimator.cOmega, "The Poincaré constant C_Ω was set by hand.");
    case Hypothesis::fixedWalls:
      return unless(
          setting.allWallsFixed(),
          "With this estimator the bounds are proved for fixed walls only, and some are free or open.");
    case Hypothesis::noDamping:
      return unless(
          !setting.damped(),
          "With this estimator the bounds are proved without damping, which they treat as a source.");
    case Hypothesis::wallsAtRest:
      return unless(!setting.layout.driven(),
                    "The bounds are not proved for a driven wall. The band of the true error is.");
    case Hypothesis::noLeakingVertex:
      return whereItLeaks(setting);
    case Hypothesis::boundedAbsorption:
      return whereAbsorptionIsUnbounded(setting);
  }
  return {};
}

}  // namespace

std::vector<std::string> findBrokenHypotheses(std::vector<Hypothesis> hypotheses, const Problem& problem,
                                              const Setting& setting, const MeshStatistics& statistics) {
  std::ranges::sort(hypotheses);
  hypotheses.erase(std::unique(hypotheses.begin(), hypotheses.end()), hypotheses.end());
  Reasons reasons;
  for (const Hypothesis hypothesis : hypotheses)
    std::ranges::move(whyNot(hypothesis, problem, setting, statistics), std::back_inserter(reasons));
  return reasons;
}

}  // namespace wavebound
