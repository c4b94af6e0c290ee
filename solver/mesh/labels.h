#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

namespace wavebound {

/// The numbers and names that a mesh file gives to parts of its mesh. A part may have several labels.
struct MeshLabels {
  struct Boundary {
    std::string name;                       ///< empty unless the file gives one
    std::vector<std::array<int, 2>> edges;  ///< on the boundary, as pairs of the mesh's vertices
    bool operator==(const Boundary&) const = default;
  };
  struct Region {
    std::string name;
    std::vector<int> cells;
    bool operator==(const Region&) const = default;
  };

  std::map<int, Boundary> boundaries;  ///< by number
  std::map<int, Region> regions;
  bool operator==(const MeshLabels&) const = default;
};

}  // namespace wavebound
