#include "solver/simulation/scheme_table.h"

#include "solver/bounds/newmark_bound.h"
#include "solver/bounds/paper_bound.h"
#include "solver/bounds/semidiscrete_bound.h"
#include "solver/scheme/semidiscrete.h"

namespace wavebound {
namespace {

template <class Kind, auto makeBound>
RunningScheme start(SystemStore& systems, const SystemPtr& system, Vector u, Vector v) {
  auto integrator = std::make_unique<Kind>(systems, system, std::move(u), std::move(v));
  std::unique_ptr<Bound> bound = makeBound(*integrator);
  return {std::move(integrator), std::move(bound)};
}

RunningScheme startSemidiscrete(SystemStore& /*systems*/, const SystemPtr& system, Vector u, Vector v) {
  return {makeSemidiscrete(system, std::move(u), std::move(v)), makeSemidiscreteBound()};
}

constexpr auto namedBetas =
    std::to_array<NamedBeta>({{"trapezoidal", 0.25}, {"Fox–Goodwin", 1.0 / 12}, {"leapfrog", 0}});

/// In the order of the enumeration Scheme.
constexpr auto table = std::to_array<SchemeEntry>({
    {{.key = "implicit",
      .name = "implicit (the paper’s)",
      .summary = "The paper’s scheme: of first order, and it damps the wave unless there are many steps.",
      .order = 1},
     &paperDeclaration,
     start<ImplicitEuler, makePaperBound>},
    {{.key = "semidiscrete",
      .name = "semidiscrete",
      .summary = "Exact in time, so that the bound is on the space error alone.",
      .changesMesh = false},
     &semidiscreteDeclaration,
     startSemidiscrete},
    {{.key = "newmark",
      .name = "Newmark",
      .summary = "Of second order, and it damps nothing. With β < ¼ it needs short steps to be stable.",
      .order = 2,
      .takesMeanForcing = false,
      .linearSource = true,
      .betas = namedBetas,
      .stabilityLimit = Newmark::stabilityLimit},
     &newmarkDeclaration,
     start<Newmark, makeNewmarkBound>},
});

}  // namespace

const SchemeEntry& entryOf(Scheme scheme) { return table.at(static_cast<std::size_t>(scheme)); }

int schemeCount() { return table.size(); }

const SchemeTraits& traitsOf(Scheme scheme) { return entryOf(scheme).traits; }

}  // namespace wavebound
