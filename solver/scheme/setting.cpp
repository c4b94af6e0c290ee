#include "solver/scheme/setting.h"

#include "solver/mesh/forest.h"
#include "solver/problem/base_mesh.h"
#include "solver/problem/check.h"

namespace wavebound {
namespace {

int ruleDegreeFor(const Problem& problem, const WaveData& data) {
  const int p = problem.mesh.degree;
  const bool onlyPolynomials =
      data.f.constant() && data.a.constant() && !data.exact && cellTypeOf(problem) == CellType::triangle;
  const int highest = ellipticKindOf(problem) == EllipticKind::enriched ? p + 1 : p;
  return 2 * highest + (onlyPolynomials ? 0 : 2);
}

}  // namespace

Setting::Setting(const Problem& problem, Workers& threads)
    : workers(threads),
      data(compileData(problem)),
      source(keyOf("f"), data.f),
      method(problem.method),
      degree(problem.mesh.degree),
      ruleDegree(ruleDegreeFor(problem, data)),
      base(std::make_shared<const Mesh>(
          withLongestSidesFirst(makeBaseMesh(problem.domain, problem.mesh, threads.stop())))) {}

}  // namespace wavebound
