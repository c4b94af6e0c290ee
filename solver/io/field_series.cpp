#include "solver/io/field_series.h"

#include <QByteArray>
#include <QRegularExpression>
#include <bit>
#include <fstream>
#include <numeric>
#include <set>

#include "solver/base/os.h"
#include "solver/io/json.h"
#include "solver/io/output_file.h"
#include "solver/simulation/modes.h"
#include "solver/simulation/terms.h"

namespace wavebound {
namespace {

namespace fs = std::filesystem;

std::string fileOpening(const std::string& type) {
  return "<?xml version=\"1.0\"?>\n<VTKFile type=\"" + type +
         R"(" version="1.0" header_type="UInt64" byte_order=")" +
         (std::endian::native == std::endian::little ? "LittleEndian" : "BigEndian") + "\">\n<" + type +
         ">\n";
}

/// Base64 of the byte count followed by the values.
template <class Value>
std::string dataArray(std::string_view name, const std::vector<Value>& values, int components = 1) {
  const std::uint64_t size = values.size() * sizeof(Value);
  QByteArray bytes(reinterpret_cast<const char*>(&size), sizeof size);
  bytes.append(reinterpret_cast<const char*>(values.data()), static_cast<qsizetype>(size));
  const std::string type =
      std::is_same_v<Value, double> ? "Float64" : (sizeof(Value) == 1 ? "UInt8" : "Int32");
  return "<DataArray type=\"" + type + "\" Name=\"" + std::string(name) +
         (components == 1 ? "" : "\" NumberOfComponents=\"" + std::to_string(components)) +
         R"(" format="binary">)" + bytes.toBase64().toStdString() + "</DataArray>\n";
}

/// The positions in a cell's lattice in VTK's order: corners, sides, then the inside as a smaller triangle.
std::vector<int> triangleOrder(int parts) {
  std::vector<int> order;
  const auto add = [&](int i, int j) { order.push_back(j * (parts + 1) - j * (j - 1) / 2 + i); };
  for (int low = 0, high = parts; low <= high; ++low, high -= 2) {
    add(low, low);
    if (low == high) break;
    add(high, low);
    add(low, high);
    for (int s = 1; s < high - low; ++s) add(low + s, low);
    for (int s = 1; s < high - low; ++s) add(high - s, low + s);
    for (int s = 1; s < high - low; ++s) add(low, high - s);
  }
  return order;
}

/// Corners, then sides, each along its axis, then the inside row by row.
std::vector<int> quadrilateralOrder(int parts) {
  const auto at = [&](int i, int j) { return j * (parts + 1) + i; };
  std::vector<int> order{at(0, 0), at(parts, 0), at(parts, parts), at(0, parts)};
  for (int s = 1; s < parts; ++s) order.push_back(at(s, 0));
  for (int s = 1; s < parts; ++s) order.push_back(at(parts, s));
  for (int s = 1; s < parts; ++s) order.push_back(at(s, parts));
  for (int s = 1; s < parts; ++s) order.push_back(at(0, s));
  for (int j = 1; j < parts; ++j) {
    for (int i = 1; i < parts; ++i) order.push_back(at(i, j));
  }
  return order;
}

/// VTK's number for a linear, a quadratic or a Lagrange cell.
std::uint8_t vtkCellType(CellType type, int degree) {
  constexpr std::array<std::uint8_t, 3> triangles{5, 22, 69};
  constexpr std::array<std::uint8_t, 3> quadrilaterals{9, 28, 70};
  return (type == CellType::triangle ? triangles : quadrilaterals)[std::min(degree, 3) - 1];
}

std::string gridFile(const Mesh& mesh, int degree, const std::vector<Point>& points,
                     const std::vector<int>& connectivity, const std::string& data) {
  std::vector<double> coordinates;
  coordinates.reserve(3 * points.size());
  for (const Point point : points) coordinates.insert(coordinates.end(), {point.x, point.y, 0});
  std::vector<int> offsets(mesh.cellCount(), static_cast<int>(connectivity.size()) / mesh.cellCount());
  std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
  const std::vector<std::uint8_t> types(mesh.cellCount(), vtkCellType(mesh.type, degree));
  return fileOpening("UnstructuredGrid") + "<Piece NumberOfPoints=\"" + std::to_string(points.size()) +
         "\" NumberOfCells=\"" + std::to_string(mesh.cellCount()) + "\">\n<Points>\n" +
         dataArray("Points", coordinates, 3) + "</Points>\n<Cells>\n" +
         dataArray("connectivity", connectivity) + dataArray("offsets", offsets) + dataArray("types", types) +
         "</Cells>\n" + data + "</Piece>\n</UnstructuredGrid>\n</VTKFile>\n";
}

/// One VTK cell for each cell of the mesh, so that the indicators keep their sum.
std::string displayFile(const DisplayMesh& display, const std::string& data) {
  const std::vector<int> order = display.mesh->type == CellType::triangle
                                     ? triangleOrder(display.subdivision)
                                     : quadrilateralOrder(display.subdivision);
  std::vector<int> connectivity;
  connectivity.reserve(display.lattice.size());
  for (std::size_t first = 0; first < display.lattice.size(); first += display.pointsPerCell) {
    for (const int position : order) connectivity.push_back(display.lattice[first + position]);
  }
  return gridFile(*display.mesh, display.subdivision, display.points, connectivity, data);
}

std::string frameToVtu(const Frame& frame) {
  std::string data = "<PointData Scalars=\"u\">\n";
  for (std::size_t kind = 0; kind < fieldKindCount; ++kind) {
    if (!frame.fields[kind].empty()) data += dataArray(fieldNames[kind], frame.fields[kind]);
  }
  data += "</PointData>\n<CellData>\n";
  for (const Term& mapped : terms()) {
    const std::vector<double>& cells = frame.indicators[mapped.quantity].cells;
    if (!mapped.mapColumn.empty() && !cells.empty()) data += dataArray(mapped.mapColumn, cells);
  }
  return displayFile(*frame.display, data + "</CellData>\n");
}

/// The frames that a .pvd of ours lists, if there is one.
std::set<std::string> framesListedIn(const fs::path& pvdFile) {
  const QString stem = QString::fromStdString(os::textOf(pvdFile.stem()));
  const QRegularExpression frame("file=\"(" + QRegularExpression::escape(stem) + "_[0-9]{6,}[.]vtu)\"");
  std::set<std::string> names;
  if (std::error_code error; !fs::is_regular_file(pvdFile, error)) return names;
  std::ifstream stream(pvdFile);
  for (std::string line; std::getline(stream, line);) {
    const auto match = frame.match(QString::fromStdString(line));
    if (match.hasMatch()) names.insert(match.captured(1).toStdString());
  }
  return names;
}

}  // namespace

std::string meshToVtu(const Mesh& mesh) { return gridFile(mesh, 1, mesh.vertices, mesh.corners, ""); }

std::string modesToVtu(const Modes& modes) {
  std::string data = "<PointData Scalars=\"mode1\">\n";
  int rank = 0;
  for (const Mode& mode : modes.modes) data += dataArray("mode" + std::to_string(++rank), mode.shape);
  return displayFile(*modes.display, data + "</PointData>\n");
}

/// Frames wait in a hidden folder beside the .pvd, from which renaming them needs no more space.
struct FieldSeriesWriter::State {
  fs::path pvdFile;
  StagingFolder staging;
  std::vector<std::string> names;
  std::string dataSets;

  explicit State(const fs::path& file) : pvdFile(file), staging(file) {}

  fs::path staged(const std::string& name) const { return staging.path() / os::pathOf(name); }
  fs::path destination(const std::string& name) const { return pvdFile.parent_path() / os::pathOf(name); }

  void stage(const std::string& name, std::string_view content) const {
    try {
      writeAtomically(staged(name), content);
    } catch (const OutputError& error) {
      throw OutputError(destination(name), error.cause());
    }
  }
};

FieldSeriesWriter::FieldSeriesWriter(const fs::path& pvdFile) : state_(std::make_unique<State>(pvdFile)) {}

FieldSeriesWriter::~FieldSeriesWriter() = default;

void FieldSeriesWriter::add(const Frame& frame) {
  State& state = *state_;
  if (frame.row.step() == 0) {
    std::error_code ignored;
    for (const std::string& name : state.names) fs::remove(state.staged(name), ignored);
    state.names.clear();
    state.dataSets.clear();
  }
  const QString name = QString::fromStdString(os::textOf(state.pvdFile.stem())) +
                       QString("_%1.vtu").arg(frame.row.step(), 6, 10, QChar('0'));
  if (!state.names.empty() && state.names.back() == name.toStdString()) return;
  state.stage(name.toStdString(), frameToVtu(frame));
  state.names.push_back(name.toStdString());
  state.dataSets += "<DataSet timestep=\"" + exactNumber(frame.row.time()) + "\" file=\"" +
                    name.toHtmlEscaped().toStdString() + "\"/>\n";
}

void FieldSeriesWriter::commit() {
  const State& state = *state_;
  std::vector<std::string> names = state.names;
  names.push_back(os::textOf(state.pvdFile.filename()));
  state.stage(names.back(), fileOpening("Collection") + state.dataSets + "</Collection>\n</VTKFile>\n");
  std::error_code error;
  for (const std::string& name : names) {
    if (fs::is_directory(state.destination(name), error)) {
      throw OutputError(state.destination(name), "A folder has this name");
    }
  }
  // ParaView groups files by name, and would mix the rest of a replaced series into this one.
  std::set<std::string> replaced = framesListedIn(state.pvdFile);
  for (const std::string& name : names) {
    fs::rename(state.staged(name), state.destination(name), error);
    if (error) throw OutputError(state.destination(name), error);
    replaced.erase(name);
  }
  for (const std::string& name : replaced) fs::remove(state.destination(name), error);
}

}  // namespace wavebound
