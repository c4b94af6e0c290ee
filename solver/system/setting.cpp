#include "solver/system/setting.h"

#include "solver/fem/walls.h"
#include "solver/mesh/forest.h"
#include "solver/problem/base_mesh.h"
#include "solver/problem/check.h"

namespace wavebound {
namespace {

int ruleDegreeFor(const Problem& problem, const WaveData& data) {
  const int p = problem.mesh.degree;
  const auto uniform = [](const Material& material) {
    return material.a.constant() && material.damping.constant();
  };
  const bool onlyPolynomials = data.f.constant() && std::ranges::all_of(data.materials, uniform) &&
                               !data.exact && cellTypeOf(problem) == CellType::triangle;
  const EstimatorTraits& estimator = traitsOf(ellipticKindOf(problem));
  return 2 * (p + estimator.addedDegree) + (onlyPolynomials && !estimator.byFlux ? 0 : 2);
}

}  // namespace

Setting::Setting(const Problem& problem, Workers& threads)
    : workers(threads),
      data(compileData(problem)),
      source(keyOf("f"), data.f),
      method(problem.method),
      scheme(traitsOf(method.scheme)),
      estimator(traitsOf(ellipticKindOf(problem))),
      degree(problem.mesh.degree),
      ruleDegree(ruleDegreeFor(problem, data)),
      errorRuleDegree(problem.enclosure ? 2 * degree + 8 : ruleDegree),
      base(std::make_shared<const Mesh>(withLongestSidesFirst(makeBaseMesh(problem, threads.stop())))),
      layout(layOut(problem, *base, threads.stop())),
      damping{.mayVanish = true} {
  for (const Material& material : data.materials) {
    a.pieces.push_back({material.a, material.keyOfA});
    damping.pieces.push_back({material.damping, material.keyOfDamping});
  }
  std::vector<WallFunction> values;
  values.reserve(data.walls.size());
  for (const WallCondition& value : data.walls)
    values.emplace_back(value, keyOfWall(values.size()) + ".value");
  walls = std::make_shared<const std::vector<WallFunction>>(std::move(values));
  provedA = proveCoefficients(data.materials, *base, layout, threads.stop());
}

bool Setting::allWallsFixed() const {
  return layout.walls.empty() || sidesThatAreNotFixed(*base, oppositeSides(*base), layout).empty();
}

bool Setting::damped() const {
  const auto damps = [&](int medium) { return damping.pieces[medium].formula.constant() != 0.0; };
  return layout.media.empty() ? damps(0) : std::ranges::any_of(layout.media, damps);
}

}  // namespace wavebound
