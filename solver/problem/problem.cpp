#include "solver/problem/problem.h"

#include "solver/mesh/labels.h"

namespace wavebound {

bool sameLabels(const MeshLabels* a, const MeshLabels* b) {
  return a == b || (a != nullptr && b != nullptr && *a == *b);
}

}  // namespace wavebound
