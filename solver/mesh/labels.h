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
  /// A label of the file that marks nothing in the mesh. It serves messages only, and is not saved.
  struct LeftOut {
    int label = 0;
    std::string name;
    bool region = false;
    std::string why;  ///< what follows "The label …", with the remedy
  };
  std::vector<LeftOut> leftOut;

  bool operator==(const MeshLabels& other) const {
    return boundaries == other.boundaries && regions == other.regions;
  }
};

/// For a message: 2 ("rim").
std::string describeLabel(int label, const std::string& name);

/// For a message: 1, 2 ("rim") and 5. Of many, the first are listed and the rest counted.
std::string listLabels(std::vector<std::string> described);

/// The `why` of a label whose edges lie inside the domain, or else are not `onCells` at all.
std::string whyNoWall(bool onCells);
std::string noteOnInnerLabels(const std::vector<std::string>& described);

}  // namespace wavebound
