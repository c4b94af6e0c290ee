#pragma once

#include <optional>

#include "solver/problem/layout.h"
#include "solver/problem/wave_data.h"

namespace wavebound {

/// The cells of a medium. As everywhere in this folder, no cells stand for the whole mesh.
struct MediumCells {
  int medium = 0;
  std::vector<int> cells;
};

/// Only the media that the mesh has.
std::vector<MediumCells> cellsByMedium(const Layout& layout);

struct ProvedCoefficient {
  double least = 0;                 ///< α ≤ min a
  std::optional<double> steepest;   ///< ≥ max |∇a| within the media, if there is such a bound
  std::optional<Point> roughPlace;  ///< a jump or a cusp within a medium
};

/// Throws InputError unless a > 0 and c ≥ 0 in every medium.
ProvedCoefficient proveCoefficients(const std::vector<Material>& materials, const Mesh& mesh,
                                    const Layout& layout, const std::stop_token& stop);

}  // namespace wavebound
