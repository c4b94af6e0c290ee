#pragma once

#include "solver/fem/walls.h"
#include "solver/mesh/cut.h"
#include "solver/system/source.h"

namespace wavebound {

/// The walls and media of a mesh that comes from the base mesh by bisection.
Layout inheritLayout(const Layout& base, const Cut& cut, const std::vector<int>& opposite);

/// A mesh of a run, with its walls, and the data at its quadrature points. It may carry several wave systems.
struct RunMesh {
  RunMesh(const Setting& common, Cut cells, std::shared_ptr<const Mesh> shape);

  const Setting& setting;
  const Cut cut;
  const std::shared_ptr<const Mesh> geometry;
  /// Each side has its neighbour's side here, or else −1 and its wall in `layout`.
  const std::vector<int> opposite;
  const Layout layout;
  const std::vector<WallSide> wallSides;  ///< those that are not fixed
  const Quadrature quadrature;
  const Coefficient a;
  const Coefficient damping;
  Source source;

  int cells() const { return quadrature.cells(); }
  bool onFixedWall(int side) const { return opposite[side] < 0 && layout.wall(side) == WallKind::fixed; }
};

}  // namespace wavebound
