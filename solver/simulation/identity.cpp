#include "solver/simulation/identity.h"

#include <functional>

#include "solver/problem/keys.h"

namespace wavebound {
namespace {

struct Hash {
  std::uint64_t value = 0;

  template <class... Parts>
  void add(const Parts&... parts) {
    constexpr std::uint64_t odd = 0x9E3779B97F4A7C15;
    ((value = (value ^ value >> 29U ^ std::hash<Parts>()(parts)) * odd + 1), ...);
  }
};

}  // namespace

std::uint64_t identityOfStart(const Problem& problem, const Setting& setting) {
  Problem solved = equationOf(problem);
  solved.method = problem.method;
  solved.mesh.degree = problem.mesh.degree;
  Hash hash;
  for (const Key& key : keys()) hash.add(key.member.get(solved));
  for (const Parameter& parameter : solved.parameters) hash.add(parameter.name, parameter.value);
  for (const Wall& wall : solved.walls) hash.add(wall.value);
  for (const Medium& medium : solved.media) hash.add(medium.a, medium.damping);
  for (const Point vertex : setting.base->vertices) hash.add(vertex.x, vertex.y);
  for (const WallKind kind : setting.layout.walls) hash.add(kind);
  for (const auto* numbers : {&setting.base->corners, &setting.layout.media, &setting.layout.entries}) {
    for (const int number : *numbers) hash.add(number);
  }
  hash.add(setting.ruleDegree);
  return hash.value;
}

std::uint64_t identityAfter(std::uint64_t before, const Step& step) {
  Hash hash{before};
  hash.add(step.span.t);
  if (step.span.n > 0 && step.coarsening.empty()) return hash.value;
  for (const CellAddress& cell : step.value.system->mesh->cut) hash.add(cell.root, cell.depth, cell.path);
  return hash.value;
}

}  // namespace wavebound
