#include "tests/portability/edge_points.h"

#include <cstdio>

int main() {
  if (!__builtin_cpu_supports("fma")) return std::puts("This processor cannot fuse.") < 0 ? 1 : 0;
  const int lost = wavebound::testing::pointsLostOnEdges();
  std::printf("%d points lie in no cell.\n", lost);
  return lost == 0 ? 0 : 1;
}
