#pragma once

#include <map>

#include "solver/mesh/cut.h"
#include "solver/problem/layout.h"

namespace wavebound {

/// The vertices of a mesh of triangles at which a wave is not smooth, but grows like r^λ.
class SingularCorners {
 public:
  SingularCorners(const Mesh& mesh, const Layout& layout);

  /// The least λ among the triangle's corners; infinite if none of them is singular.
  double exponentAt(const Triangle& triangle) const;

  /// Whether a cell of this depth is to be bisected, if the strongest corners are to get `levels` bisections.
  /// They are those with λ ≤ ⅔, as in an L-shape, and the levels fall to none at λ = 1.
  bool wantsBisection(const Triangle& triangle, int depth, double levels) const;

 private:
  std::map<std::pair<double, double>, double> exponents_;
};

}  // namespace wavebound
