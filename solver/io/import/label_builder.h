#pragma once

#include "solver/io/import/numbering.h"
#include "solver/mesh/repair.h"

namespace wavebound::importing {

/// Collects the labels that a mesh file gives to its edges, cells and nodes. Labels only add to a mesh, so
/// those that make no sense are left out.
class LabelBuilder {
 public:
  void addEdge(Tag label, std::array<Tag, 2> ends) { edges_.emplace_back(label, ends); }
  /// `cell` counts the file's cells of that type, from 0.
  void addCell(Tag label, CellType type, int cell) {
    (type == CellType::triangle ? triangles_ : quadrilaterals_).emplace_back(label, cell);
  }
  /// For files that label no edges. `node` is a position in the list of nodes, and label 0 is none.
  void addNode(Tag label, int node);
  void nameBoundary(Tag label, std::string name) { boundaryNames_[label] = std::move(name); }
  void nameRegion(Tag label, std::string name) { regionNames_[label] = std::move(name); }
  /// One name for several labels. Unless it can be the name of its only one, it gets a negative number.
  void nameSet(bool ofRegions, std::string name, std::vector<Tag> labels) {
    (ofRegions ? regionSets_ : boundarySets_).emplace_back(std::move(name), std::move(labels));
  }
  /// Takes the labels of `other`. The names given here marked nothing, for this reason, so their numbers are
  /// left out rather than given to other parts. Returns those, described.
  std::vector<std::string> replaceBy(LabelBuilder other, const std::string& why);

  std::size_t size() const { return edges_.size() + triangles_.size() + quadrilaterals_.size(); }

  /// Fills `raw.labels`. The edges' nodes are looked up after adding `shift`.
  void handTo(RawMesh& raw, const Numbering& numbering, int shift, std::vector<std::string>& notes) const;
  /// Gives each boundary edge the label of its ends. Where they differ, the end that is less of a corner
  /// decides.
  void spreadFromNodes(RepairedMesh& repaired) const;

 private:
  std::vector<std::pair<Tag, std::array<Tag, 2>>> edges_;
  std::vector<std::pair<Tag, int>> triangles_;
  std::vector<std::pair<Tag, int>> quadrilaterals_;
  std::vector<std::pair<int, int>> nodes_;
  std::map<Tag, std::string> boundaryNames_;
  std::map<Tag, std::string> regionNames_;
  std::vector<std::pair<std::string, std::vector<Tag>>> boundarySets_, regionSets_;
  std::vector<MeshLabels::LeftOut> leftOut_;
};

}  // namespace wavebound::importing
