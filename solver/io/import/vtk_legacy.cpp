// VTK's legacy format up to version 5.1, as text or binary.
#include "solver/io/import/formats.h"
#include "solver/io/import/vtk_data.h"

namespace wavebound::importing {
namespace {

constexpr std::string_view opening = "# vtk datafile";

class LegacyVtkReader {
 public:
  explicit LegacyVtkReader(const Source& source)
      : source_(source), in_(source, source.findNearTop(opening).value_or(0)), mesh_(source) {
    in_.setByteOrder(std::endian::big);
  }

  ImportedDomain read() {
    readHeader();
    mesh_.announceCells(cellsAhead());
    findMarks();
    std::optional<VtkCells> untyped;
    bool hasCells = false;
    while (!in_.atEnd() && !in_.accept("POINT_DATA") && !in_.accept("CELL_DATA")) {
      if (in_.accept("POINTS")) {
        const std::int64_t points = in_.count();
        mesh_.announceNodes(points);
        addVtkPoints(mesh_, values(3 * points, in_.word()), 3);
      } else if (in_.accept("CELLS")) {
        untyped = readCells();
      } else if (untyped && in_.accept("CELL_TYPES")) {
        addVtkCells(source_, mesh_, *untyped, values(in_.count(), "int"), ghosts_);
        untyped.reset();
        hasCells = true;
      } else if (in_.accept("FIELD")) {
        skipField();
      } else {
        readPolyList();
        hasCells = true;
      }
    }
    if (untyped || (!hasCells && in_.atEnd())) source_.refuseCutShort();
    return mesh_.finish();
  }

 private:
  void readHeader() {
    in_.line();
    // The title may be missing, or say anything.
    for (bool known = false; !known || !in_.accept("DATASET");) {
      if (in_.atEnd()) source_.refuseCutShort();
      const std::string_view encoding = trimmed(in_.line());
      binary_ = sameWord(encoding, "BINARY");
      known = binary_ || sameWord(encoding, "ASCII");
    }
    const std::string_view kind = in_.word();
    if (!sameWord(kind, "UNSTRUCTURED_GRID") && !sameWord(kind, "POLYDATA")) refuseVtkDataSet(source_, kind);
  }

  /// At least so many. Version 5 counts the offsets, of which there is one more.
  std::int64_t cellsAhead() const {
    const auto at =
        source_.findHeadings(std::to_array<std::string_view>({"CELLS", "POLYGONS", "TRIANGLE_STRIPS"}));
    const std::int64_t inStrips = countAhead(source_, at[2], 2) - 3 * countAhead(source_, at[2]);
    return countAhead(source_, at[0]) + countAhead(source_, at[1]) + inStrips - 1;
  }

  /// The data follow the cells, and the rest of them is of no use, so these arrays are looked up by name.
  void findMarks() {
    const std::string_view text = source_.content();
    const auto headings = source_.findHeadings(std::to_array<std::string_view>({"POINT_DATA", "CELL_DATA"}));
    for (const bool onCells : {false, true}) {
      const std::size_t start = headings[onCells ? 1 : 0].value_or(text.size());
      const std::size_t other = headings[onCells ? 0 : 1].value_or(0);
      const std::string_view section = text.substr(start, other > start ? other - start : text.size());
      for (const std::string name : vtkLabelArrays) {
        const auto follows = [&](const char* before) {
          return section.find(before + name + " ") != std::string_view::npos;
        };
        if (onCells && (follows("SCALARS ") || follows("\n"))) noteVtkLabels(mesh_, name);
      }
      for (const std::string name : vtkGhostArrays) {
        const std::size_t at = section.find(name + " ");
        if (at == std::string_view::npos) continue;
        // "NAME 1 count type" in a field, or "NAME type" and a lookup table as scalars.
        Scanner in(source_, start + at + name.size());
        while (toInteger(in.peek())) in.word();
        const std::string_view type = in.word();
        Scanner ahead = in;
        ahead.line();
        if (ahead.accept("LOOKUP_TABLE")) in.skipPast("LOOKUP_TABLE");
        if (!binary_) in.line();
        ghosts_.add(name, onCells, plainValues(in, countAhead(source_, start), type));
      }
    }
  }

  std::vector<double> plainValues(Scanner& in, std::int64_t size, std::string_view type) const {
    const VtkScalar scalar = vtkScalar(source_, type);
    if (binary_) in.line();
    std::vector<double> result;
    while (std::ssize(result) < size) result.push_back(binary_ ? scalar.readBinary(in) : in.number());
    return result;
  }

  std::vector<double> values(std::int64_t size, std::string_view type) {
    std::vector<double> result = plainValues(in_, size, type);
    if (in_.accept("METADATA")) {
      in_.line();
      while (!trimmed(in_.line()).empty()) continue;
    }
    return result;
  }

  VtkCells readCells() {
    const std::int64_t cells = in_.count();
    mesh_.announceCells(cells - 1);  // version 5 counts the offsets, of which there is one more
    const std::int64_t size = in_.count();
    VtkCells result;
    if (Scanner(in_).accept("OFFSETS")) {  // on a copy, since binary data may start with blanks
      in_.word();
      result.ends = values(cells, in_.word());
      if (!result.ends.empty()) result.ends.erase(result.ends.begin());
      in_.expect("CONNECTIVITY");
      result.nodes = values(size, in_.word());
      return result;
    }
    // Before version 5, each cell starts with the number of its nodes.
    double left = 0;
    for (const double value : values(size, "int")) {
      if (left > 0) result.nodes.push_back(value);
      left = left > 0 ? left - 1 : value;
      if (left <= 0) result.ends.push_back(static_cast<double>(result.nodes.size()));
    }
    return result;
  }

  void readPolyList() {
    const std::string_view keyword = in_.word();
    for (const VtkPolyList& list : vtkPolyLists) {
      if (!sameWord(keyword, list.legacyName)) continue;
      const VtkCells cells = readCells();
      addVtkCells(source_, mesh_, cells, std::vector<double>(cells.ends.size(), list.type), ghosts_);
      return;
    }
    in_.refuseWord(keyword, "a keyword such as POINTS or CELLS");
  }

  void skipField() {
    in_.word();
    for (std::int64_t left = in_.count(); left > 0; --left) {
      in_.word();
      const std::int64_t components = in_.count();
      const std::int64_t size = in_.plausible(components * in_.count());
      const std::string_view type = in_.word();
      if (!sameWord(type, "string")) {
        values(size, type);
        continue;
      }
      in_.line();
      for (std::int64_t at = 0; at < size; ++at) binary_ ? in_.bytes(stringLength()) : in_.line();
    }
  }

  /// The top two bits tell how many bytes the length takes.
  std::size_t stringLength() {
    const auto first = in_.binary<std::uint8_t>();
    std::size_t length = first & 63U;
    for (int more = (8 >> (first >> 6)) - 1; more > 0; --more)
      length = length << 8 | in_.binary<std::uint8_t>();
    return length;
  }

  const Source& source_;
  Scanner in_;
  MeshBuilder mesh_;
  VtkGhosts ghosts_;
  bool binary_ = false;
};

}  // namespace

bool isLegacyVtk(const Source& source) { return source.findNearTop(opening).has_value(); }

ImportedDomain readLegacyVtk(const Source& source) { return LegacyVtkReader(source).read(); }

}  // namespace wavebound::importing
