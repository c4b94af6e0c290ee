#pragma once

#include "solver/io/import/mesh_builder.h"

/// What VTK's legacy and XML formats share.
namespace wavebound::importing {

struct VtkScalar {
  int bytes = 0;
  double (*readBinary)(Scanner&) = nullptr;
};

/// By its name in either format: "unsigned_char", "vtktypeint64", "Float32".
VtkScalar vtkScalar(const Source& source, std::string_view name);

/// Cells whose nodes stand one after another in `nodes`, each up to its entry in `ends`.
struct VtkCells {
  std::vector<double> nodes;
  std::vector<double> ends;
};

/// The lists of a POLYDATA set, with the type of cell that each holds.
struct VtkPolyList {
  const char* legacyName;
  const char* xmlName;
  int type;
};
constexpr VtkPolyList vtkPolyLists[] = {{"VERTICES", "Verts", 2},
                                        {"LINES", "Lines", 4},
                                        {"POLYGONS", "Polys", 7},
                                        {"TRIANGLE_STRIPS", "Strips", 6}};

/// The arrays that mark what is not part of the mesh: copies of a neighbour's cells, and blanked ones.
constexpr std::array vtkGhostArrays{"vtkGhostType", "vtkGhostLevels", "avtGhostZones"};

/// The arrays in which Gmsh, meshio, MFEM and others keep the cells' labels.
inline constexpr std::array vtkLabelArrays{"CellEntityIds", "gmsh:physical", "medit:ref",   "cell_tags",
                                           "material",      "attribute",     "MaterialIDs", "MaterialIds",
                                           "mat_id",        "region"};
void noteVtkLabels(MeshBuilder& mesh, std::string_view array);

/// Which cells of a piece those arrays mark, directly or through a hidden point.
class VtkGhosts {
 public:
  void add(std::string_view array, bool onCells, const std::vector<double>& values);
  /// Asks for the next cell, whose nodes are counted within the piece.
  bool marksNext(std::span<const double> nodes);

 private:
  std::vector<bool> cells_;
  std::vector<bool> points_;
  std::size_t next_ = 0;
};

void addVtkPoints(MeshBuilder& mesh, const std::vector<double>& coordinates, int components);

/// `firstNode` is the number that the cells' node 0 has in the mesh.
void addVtkCells(const Source& source, MeshBuilder& mesh, const VtkCells& cells,
                 const std::vector<double>& types, VtkGhosts& ghosts, Tag firstNode = 0);

[[noreturn]] void refuseVtkDataSet(const Source& source, std::string_view kind);

}  // namespace wavebound::importing
