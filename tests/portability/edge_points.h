#pragma once

#include <random>

#include "solver/mesh/locate.h"

namespace wavebound::testing {

/// Of 10,000 points on the edge that two triangles share, how many are found in neither.
inline int pointsLostOnEdges() {
  std::mt19937 random(1);
  const auto share = [&] { return 0.01 + 0.98 * static_cast<double>(random()) / std::mt19937::max(); };
  int lost = 0;
  for (int trial = 0; trial < 10'000; ++trial) {
    const Point from{-share(), -share()};
    const Point to{share(), share()};
    const Mesh pair{.vertices = {from, to, {-9, 9}, {9, -9}}, .corners = {0, 1, 2, 1, 0, 3}};
    if (!cellAt(pair, from + share() * (to - from))) ++lost;
  }
  return lost;
}

}  // namespace wavebound::testing
