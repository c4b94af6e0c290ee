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
  std::unique_ptr<Integrator> integrator = makeSemidiscrete(system, std::move(u), std::move(v));
  std::unique_ptr<Bound> bound = makeSemidiscreteBound(*integrator);
  return {std::move(integrator), std::move(bound)};
}

/// In the order of the enumeration Scheme.
constexpr auto table = std::to_array<SchemeEntry>({
    {&paperDeclaration, start<ImplicitEuler, makePaperBound>},
    {&semidiscreteDeclaration, startSemidiscrete},
    {&newmarkDeclaration, start<Newmark, makeNewmarkBound>},
});

}  // namespace

const SchemeEntry& entryOf(Scheme scheme) { return table.at(static_cast<std::size_t>(scheme)); }

}  // namespace wavebound
