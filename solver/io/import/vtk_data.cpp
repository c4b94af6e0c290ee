#include "solver/io/import/vtk_data.h"

namespace wavebound::importing {
namespace {

template <class Value>
constexpr VtkScalar scalar{sizeof(Value),
                           [](Scanner& in) { return static_cast<double>(in.binary<Value>()); }};

constexpr std::pair<std::string_view, VtkScalar> scalars[] = {
    {"int8 char signed_char", scalar<std::int8_t>},
    {"uint8 unsigned_char", scalar<std::uint8_t>},
    {"int16 short", scalar<std::int16_t>},
    {"uint16 unsigned_short", scalar<std::uint16_t>},
    {"int32 int vtkidtype", scalar<std::int32_t>},
    {"uint32 unsigned_int", scalar<std::uint32_t>},
    {"int64 long", scalar<std::int64_t>},
    {"uint64 unsigned_long", scalar<std::uint64_t>},
    {"float32 float", scalar<float>},
    {"float64 double", scalar<double>}};

bool isAmong(std::int64_t value, std::initializer_list<int> values) {
  return std::find(values.begin(), values.end(), value) != values.end();
}

void addCell(const Source& source, MeshBuilder& mesh, std::int64_t type, std::span<const Tag> nodes) {
  constexpr int strip = 6;
  constexpr int polygon = 7;
  constexpr int pixel = 8;
  if (isAmong(type, {0, 1, 2})) return;
  if (isAmong(type, {3, 4, 21, 35, 68, 75})) {
    mesh.addElement(Element::line, nodes);
  } else if (isAmong(type, {5, 22, 34, 69, 76}) || (type == polygon && nodes.size() < 4)) {
    mesh.addElement(Element::triangle, nodes);
  } else if (type == pixel && nodes.size() == 4) {
    mesh.addElement(Element::quadrilateral, std::array{nodes[0], nodes[1], nodes[3], nodes[2]});
  } else if (isAmong(type, {9, 23, 28, 30, 70, 77}) || (type == polygon && nodes.size() == 4)) {
    mesh.addElement(Element::quadrilateral, nodes);
  } else if (type == strip) {
    for (std::size_t at = 2; at < nodes.size(); ++at) {
      mesh.addElement(Element::triangle,
                      std::array{nodes[at - 2 + at % 2], nodes[at - 1 - at % 2], nodes[at]});
    }
  } else if (type == polygon || type == 36) {
    source.refuse(
        "A cell is a polygon with more than four corners. Apply ParaView's Triangulate filter first.");
  } else if (type > 9 && type <= 81) {
    mesh.addElement(Element::solid, nodes);
  } else {
    source.refuse("VTK has no cell of type " + std::to_string(type) + ". Export the mesh again.");
  }
}

}  // namespace

VtkScalar vtkScalar(const Source& source, std::string_view name) {
  const std::string wanted = lowerCase(name);
  for (const auto& [names, type] : scalars) {
    for (const std::string_view known : split(names)) {
      if (wanted == known || wanted == "vtktype" + std::string(known)) return type;
    }
  }
  source.refuse("Arrays of type " + excerpt(name) + " are not read. Export the mesh without its data.");
}

void noteVtkLabels(MeshBuilder& mesh, std::string_view array) {
  mesh.note("Left out the array " + excerpt(array) +
            ", since labels are not read from VTK files. To keep them, save the mesh in Gmsh's format.");
}

void VtkGhosts::add(std::string_view array, bool onCells, const std::vector<double>& values) {
  constexpr int duplicateRefinedOrHiddenCell = 1 | 8 | 32;
  constexpr int hiddenPoint = 2;
  const bool areFlags = array == vtkGhostArrays[0];
  if (!areFlags && !onCells) return;
  const int mask = !areFlags ? 255 : onCells ? duplicateRefinedOrHiddenCell : hiddenPoint;
  std::vector<bool>& marks = onCells ? cells_ : points_;
  marks.resize(std::max(marks.size(), values.size()));
  for (std::size_t at = 0; at < values.size(); ++at) {
    if (values[at] > 0 && values[at] < 256 && (static_cast<int>(values[at]) & mask) != 0) marks[at] = true;
  }
}

bool VtkGhosts::marksNext(std::span<const double> nodes) {
  const std::size_t cell = next_++;
  const auto isHidden = [&](double node) {
    return node < static_cast<double>(points_.size()) && points_[static_cast<std::size_t>(node)];
  };
  return (cell < cells_.size() && cells_[cell]) || std::ranges::any_of(nodes, isHidden);
}

void addVtkPoints(MeshBuilder& mesh, const std::vector<double>& coordinates, int components) {
  for (std::size_t at = 0; at + components <= coordinates.size(); at += components) {
    mesh.addNode(mesh.nodeCount(),
                 {coordinates[at], coordinates[at + 1], components > 2 ? coordinates[at + 2] : 0});
  }
}

void addVtkCells(const Source& source, MeshBuilder& mesh, const VtkCells& cells,
                 const std::vector<double>& types, VtkGhosts& ghosts, Tag firstNode) {
  constexpr const char* damaged =
      "The lists of cells, offsets and types do not fit together. Export the mesh again.";
  const auto whole = [&](double value, double most = 1e15) {
    if (!(value >= 0 && value <= most) || value != std::floor(value)) source.refuse(damaged);
    return static_cast<std::int64_t>(value);
  };
  if (types.size() != cells.ends.size()) source.refuse(damaged);
  std::vector<Tag> tags;
  std::int64_t at = 0;
  for (std::size_t cell = 0; cell < types.size(); ++cell) {
    const std::int64_t end = whole(cells.ends[cell], static_cast<double>(cells.nodes.size()));
    if (end < at) source.refuse(damaged);
    for (tags.clear(); at < end; ++at) tags.push_back(firstNode + whole(cells.nodes[at]));
    if (ghosts.marksNext(std::span(cells.nodes).subspan(end - tags.size(), tags.size()))) {
      mesh.note("Left out the cells that are marked as ghosts or as hidden.");
    } else {
      addCell(source, mesh, whole(types[cell]), tags);
    }
  }
}

void refuseVtkDataSet(const Source& source, std::string_view kind) {
  source.refuse("This VTK file holds a data set of type " + excerpt(kind) +
                ". In ParaView, apply Append Datasets or Merge Blocks, and save the result as .vtu.");
}

}  // namespace wavebound::importing
