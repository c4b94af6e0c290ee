#include "solver/problem/schemes.h"

namespace wavebound {
namespace {

/// k²λ_max(1 − 4β) < 4
double stabilityLimitOfNewmark(const Method& method) {
  return method.beta < 0.25 ? 4 / (1 - 4 * method.beta) : std::numeric_limits<double>::infinity();
}

constexpr auto namedBetas =
    std::to_array<NamedBeta>({{"trapezoidal", 0.25}, {"Fox–Goodwin", 1.0 / 12}, {"leapfrog", 0}});

constexpr auto schemeTable = std::to_array<SchemeTraits>({
    {.key = "implicit",
     .name = "implicit (the paper’s)",
     .summary = "The paper’s scheme: of first order, and it damps the wave unless there are many steps.",
     .order = 1},
    {.key = "semidiscrete",
     .name = "semidiscrete",
     .summary = "Exact in time, so that the bound is on the space error alone.",
     .changesMesh = false},
    {.key = "newmark",
     .name = "Newmark",
     .summary = "Of second order, and it damps nothing. With β < ¼ it needs short steps to be stable.",
     .order = 2,
     .takesMeanForcing = false,
     .linearSource = true,
     .betas = namedBetas,
     .stabilityLimit = stabilityLimitOfNewmark},
});

constexpr auto estimatorTable = std::to_array<EstimatorTraits>({
    {.key = "explicit",
     .name = "explicit",
     .summary = "residuals with known constants; cheap, and guaranteed on a convex domain with fixed walls."},
    {.key = "residual",
     .name = "residual (the paper’s)",
     .summary = "Theorem 3.7 of the paper, with a constant that you assume; never guaranteed.",
     .takesQuadrilaterals = true},
    {.key = "enriched",
     .name = "enriched",
     .summary = "computes the elliptic reconstruction with one degree more; sharp, and guaranteed where "
                "explicit is.",
     .addedDegree = 1},
    {.key = "flux",
     .name = "flux",
     .summary = "computes its own constant; close, and guaranteed on any domain, with any walls and media.",
     .byFlux = true},
});

}  // namespace

std::span<const SchemeTraits> schemes() { return schemeTable; }
std::span<const EstimatorTraits> estimators() { return estimatorTable; }

}  // namespace wavebound
