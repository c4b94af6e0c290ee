#include "solver/problem/problem.h"

#include "solver/mesh/labels.h"

namespace wavebound {

bool sameLabels(const MeshLabels* a, const MeshLabels* b) {
  static const MeshLabels none;
  return a == b || (a != nullptr ? *a : none) == (b != nullptr ? *b : none);
}

std::string nameOfProbe(const Problem& problem, std::size_t index) {
  const std::string& name = problem.probes[index].name;
  return name.empty() ? "probe" + std::to_string(index + 1) : name;
}

std::string nameOfCut(const Problem& problem, std::size_t index) {
  const std::string& name = problem.cuts[index].name;
  return name.empty() ? "cut" + std::to_string(index + 1) : name;
}

}  // namespace wavebound
