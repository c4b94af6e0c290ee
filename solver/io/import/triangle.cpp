// Shewchuk's Triangle: a mesh in NAME.node and NAME.ele, or an outline in NAME.poly.
#include <functional>

#include "solver/base/errors.h"
#include "solver/base/os.h"
#include "solver/io/import/formats.h"
#include "solver/io/import/mesh_builder.h"
#include "solver/io/import/outlines.h"
#include "solver/io/input_file.h"

namespace wavebound::importing {
namespace {

constexpr const char* countTooSmall = "There are more lines than the header announces. Correct its count.";

std::vector<std::string_view> splitAtCommas(const std::vector<std::string_view>& words) {
  std::vector<std::string_view> pieces;
  for (const std::string_view word : words) std::ranges::copy(split(word, ","), std::back_inserter(pieces));
  return pieces;
}

/// Commas and semicolons part numbers as blanks do, unless a comma can only be a decimal mark.
std::vector<std::string_view> numbersIn(const std::vector<std::string_view>& words) {
  const auto isPlain = [](std::string_view word) {
    return word.find_first_of(",;") == std::string_view::npos;
  };
  if (std::ranges::all_of(words, isPlain)) return words;
  std::vector<std::string_view> cells;
  for (const std::string_view word : words) {
    for (const std::string_view cell : split(word, ";")) {
      if (cell != ",") cells.push_back(cell.substr(0, cell.size() - (cell.ends_with(',') ? 1 : 0)));
    }
  }
  // A row opens with a whole number, so a comma in that is a separator.
  const auto isList = [&](std::string_view cell) { return !isPlain(cell) && !toNumber(cell); };
  if (cells.empty() || (isPlain(cells.front()) && std::ranges::none_of(cells, isList))) return cells;
  return splitAtCommas(cells);
}

/// Passes the lines above the first one that holds only numbers.
void skipTitle(Scanner& in) {
  for (int lines = 0; lines < 100 && !std::ranges::all_of(numbersIn(Scanner(in).row()), isNumber); ++lines)
    in.row();
}

/// The lines of numbers in one of Triangle's files. Whatever follows the needed numbers is ignored.
class Rows {
 public:
  explicit Rows(const Source& source) : source_(source), in_(source, 0, '#') { skipTitle(in_); }

  bool atEnd() { return in_.atEnd(); }
  /// A whole row has `further` numbers after the needed ones.
  void next(std::size_t needed, std::int64_t further = 0) {
    words_ = numbersIn(in_.row());
    if (const std::size_t whole = needed + further; words_.size() < whole) {
      if (auto apart = splitAtCommas(words_); apart.size() == whole) words_ = std::move(apart);
    }
    if (words_.size() >= needed) return;
    if (in_.atEnd()) source_.refuseCutShort();
    refuse("This line needs " + std::to_string(needed) + " numbers. Correct it, or the count above it.");
  }
  std::int64_t header() {
    next(1);
    return in_.plausible(integer(0));
  }
  /// The line that opens a later section has one or two numbers.
  void requireHeader() const {
    if (words_.size() > 2 && toNumber(words_[1]) && toNumber(words_[2])) refuse(countTooSmall);
  }
  /// The row after the section that starts here, which is empty at the end of the file. None if it is cut
  /// short.
  std::optional<std::vector<std::string_view>> afterSection() const {
    Rows ahead = *this;
    const std::int64_t count = ahead.header();
    if (!ahead.in_.skipRows(count)) return std::nullopt;
    return numbersIn(ahead.in_.row());
  }
  std::size_t size() const { return words_.size(); }
  std::int64_t integer(std::size_t column) const {
    const auto value = toInteger(words_[column]);
    if (!value) in_.refuseWord(words_[column], "a whole number");
    return *value;
  }
  std::optional<std::int64_t> optionalInteger(std::size_t column) const {
    return column < words_.size() ? toInteger(words_[column]) : std::nullopt;
  }
  double number(std::size_t column) const {
    const auto value = toNumber(words_[column]);
    if (!value) in_.refuseWord(words_[column], "a number");
    return *value;
  }
  [[noreturn]] void refuse(const std::string& cause) const { in_.refuse(cause); }

 private:
  const Source& source_;
  Scanner in_;
  std::vector<std::string_view> words_;
};

enum class Part { none, nodes, cells };

/// A header is "count dimension attributes markers" for nodes, and "count corners attributes" for cells.
Part partOf(const Source& source) {
  Scanner in(source, 0, '#');
  skipTitle(in);
  std::vector<std::int64_t> header;
  for (const auto word : numbersIn(in.row())) header.push_back(toInteger(word).value_or(-1));
  if (header.empty() || *std::min_element(header.begin(), header.end()) < 0) return Part::none;
  const std::string extension = source.extension();
  if (extension == ".ele" && header.size() < 4) return Part::cells;
  if (extension == ".node" || extension == ".poly") return Part::nodes;

  const auto first = numbersIn(in.row());
  if (header.size() == 4 && header[1] == 2 && header[3] < 2) {
    const std::int64_t width = 3 + header[2] + header[3];
    const bool fits = (std::ssize(first) == width || std::ssize(splitAtCommas(first)) == width) &&
                      toInteger(first[0]).value_or(2) < 2;
    if ((header[0] >= 3 && fits) || (header[0] == 0 && first.size() < 3)) return Part::nodes;
  }
  const bool listsCells = header.size() == 3 && (header[1] == 3 || header[1] == 6) &&
                          std::ssize(first) == 1 + header[1] + header[2];
  return listsCells ? Part::cells : Part::none;
}

/// The file beside this one that differs only by its extension, in any case. Empty if there is none.
std::filesystem::path findCompanion(const Source& source, const std::string& extension) {
  const auto wanted = std::filesystem::path(source.file()).replace_extension(extension);
  std::error_code error;
  auto found = wanted;
  if (!std::filesystem::exists(wanted, error)) {
    found.clear();
    for (std::filesystem::directory_iterator entry(wanted.parent_path() / ".", error), end;
         !error && entry != end; entry.increment(error)) {
      const auto name = entry->path().filename();
      if (sameWord(os::textOf(name), os::textOf(wanted.filename()))) found = wanted.parent_path() / name;
    }
  }
  return found;
}

Source companion(const Source& source, const std::string& extension) {
  const std::filesystem::path found = findCompanion(source, extension);
  if (found.empty()) {
    const auto wanted = std::filesystem::path(source.file()).replace_extension(extension);
    source.refuse("Triangle keeps the " + std::string(extension == ".ele" ? "cells" : "nodes") + " in " +
                  os::textOf(wanted.filename()) + ", which is missing. Put it in the same folder.");
  }
  return {found, readBytes(found)};
}

struct Nodes {
  std::vector<Tag> tags;
  std::vector<Coordinates> places;
  bool inSpace = false;  ///< as TetGen writes them
  std::vector<Tag> markers;
};

Nodes readNodes(const Source& source, Rows& rows) {
  const std::int64_t count = rows.header();
  MeshBuilder(source).announceNodes(count);
  const std::int64_t dimension = rows.size() > 1 ? rows.integer(1) : 2;
  if (dimension != 2 && dimension != 3)
    rows.refuse("The header's second number is the dimension, and must be 2.");
  Nodes nodes{{}, {}, dimension == 3};
  const bool marked = rows.optionalInteger(3).value_or(0) > 0;
  const std::int64_t markerColumn = 1 + dimension + rows.optionalInteger(2).value_or(0);
  while (std::ssize(nodes.tags) < count) {
    rows.next(1 + dimension, markerColumn - dimension - (marked ? 0 : 1));
    nodes.tags.push_back(rows.integer(0));
    nodes.places.push_back({rows.number(1), rows.number(2), nodes.inSpace ? rows.number(3) : 0});
    nodes.markers.push_back(marked ? rows.optionalInteger(markerColumn).value_or(0) : 0);
  }
  return nodes;
}

Nodes companionNodes(const Source& source) {
  const Source other = companion(source, ".node");
  Rows rows(other);
  return readNodes(other, rows);
}

/// Triangle writes the markers of edges to NAME.edge, and to a NAME.poly that lists no nodes of its own.
LabelBuilder markedEdges(const Source& source, const std::string& extension) {
  const std::filesystem::path file = findCompanion(source, extension);
  if (file.empty()) return {};
  const Source other(file, readBytes(file));
  Rows rows(other);
  if (extension == ".poly" && rows.header() != 0) return {};
  const std::int64_t count = rows.header();
  if (rows.optionalInteger(1).value_or(0) == 0) return {};
  LabelBuilder labels;
  for (std::int64_t edge = 0; edge < count; ++edge) {
    rows.next(4);
    if (rows.integer(3) != 0) labels.addEdge(rows.integer(3), {rows.integer(1), rows.integer(2)});
  }
  return labels;
}

void readBoundaryMarkers(const Source& source, const Nodes& nodes, MeshBuilder& mesh) {
  for (const std::string extension : {".edge", ".poly"}) {
    try {
      if (mesh.labels().size() == 0) mesh.labels() = markedEdges(source, extension);
    } catch (const InputError&) {
      mesh.note("The " + extension + " file beside the mesh is damaged, so its labels were left out.");
    }
  }
  for (int node = 0; node < std::ssize(nodes.markers); ++node)
    mesh.labels().addNode(nodes.markers[node], node);
}

/// The nodes are fetched only once the count of cells has passed.
ImportedDomain readCells(const Source& source, const std::function<Nodes()>& fetchNodes) {
  MeshBuilder mesh(source);
  Rows rows(source);
  const std::int64_t count = rows.header();
  mesh.announceCells(count);
  const Nodes nodes = fetchNodes();
  for (std::size_t at = 0; at < nodes.tags.size(); ++at) mesh.addNode(nodes.tags[at], nodes.places[at]);
  const std::int64_t size = rows.size() > 1 ? rows.integer(1) : 3;
  if (nodes.inSpace && (size == 4 || size == 10)) mesh.addElement(Element::solid, {});
  if (size < 2 || size > 100)
    rows.refuse("The header's second number counts a cell's nodes, and must be 3 or 6.");
  const Element kind = size == 2 ? Element::line : size == 4 ? Element::quadrilateral : Element::triangle;
  const std::int64_t attributes = rows.optionalInteger(2).value_or(0);
  readBoundaryMarkers(source, nodes, mesh);
  std::vector<Tag> tags(size);
  for (std::int64_t cell = 0; cell < count; ++cell) {
    rows.next(1 + size);
    for (int node = 0; node < size; ++node) tags[node] = rows.integer(1 + node);
    mesh.addElement(kind, tags);
    // The region is the last attribute.
    if (attributes <= 0) continue;
    if (const auto region = rows.optionalInteger(size + attributes)) {
      mesh.label(*region);
    } else {
      mesh.note("Left out the cells' attributes that are not whole numbers: only those are region labels.");
    }
  }
  if (!rows.atEnd()) {
    rows.next(1);
    rows.refuse(countTooSmall);
  }
  return mesh.finish();
}

/// Triangle removes the face round each hole point, up to the segments, and keeps all other closed faces.
std::vector<Loop> withoutHoles(const std::vector<Loop>& loops, const std::vector<Point>& holes) {
  const LoopIndex index(loops);
  // A face is a counter-clockwise loop, less the clockwise ones that lie directly in it.
  const auto faceAround = [&](Point point, double largerThan) {
    int face = -1;
    for (const int loop : index.around(point)) {
      const double size = index.area(loop);
      if (size > largerThan && (face < 0 || size < index.area(face))) face = loop;
    }
    return face;
  };
  std::vector<bool> removed(loops.size());
  for (const Point hole : holes) {
    if (const int face = faceAround(hole, 0); face >= 0) removed[face] = true;
  }
  std::vector<Loop> kept;
  for (int loop = 0; loop < std::ssize(loops); ++loop) {
    const double size = index.area(loop);
    const int face =
        size > 0 ? loop : faceAround(midpoint(loops[loop][0], loops[loop][1]), -size * (1 + 1e-9));
    if (face >= 0 && !removed[face]) kept.push_back(loops[loop]);
  }
  return kept;
}

ImportedDomain readOutline(const Source& source, Rows& rows, const Nodes& nodes) {
  if (nodes.inSpace)
    source.refuse("This is a solid for TetGen, and Wavebound solves in 2D. Use a flat outline.");
  Numbering numbering;
  for (const Tag tag : nodes.tags) numbering.add(tag);
  numbering.close(source, nodes.places);
  const std::int64_t count = rows.header();
  rows.requireHeader();
  requireFewVertices(count);
  std::vector<Tag> ends;
  while (std::ssize(ends) < 2 * count) {
    rows.next(3);
    ends.insert(ends.end(), {rows.integer(1), rows.integer(2)});
  }
  std::vector<std::string> notes;
  const int shift = ends.empty() ? 0 : numbering.shiftFor(std::ranges::min(ends), std::ranges::max(ends));
  if (shift != 0)
    notes.push_back("The segments count their nodes from " + std::string(shift > 0 ? "0" : "1") +
                    ", and were read so.");
  const auto endAt = [&](std::size_t end) {
    const Coordinates& place = nodes.places[numbering.position(source, ends[end] + shift)];
    return Point{place[0], place[1]};
  };
  std::vector<Segment> segments;
  for (std::size_t end = 0; end < ends.size(); end += 2) segments.push_back({endAt(end), endAt(end + 1)});
  if (rows.atEnd())
    source.refuse(
        "The file is cut short, or lacks the count of holes. If there are none, add a line with 0.");
  std::vector<Point> holes;
  const std::int64_t holeCount = rows.header();
  rows.requireHeader();
  requireFewVertices(holeCount);
  while (std::ssize(holes) < holeCount) {
    rows.next(3);
    holes.push_back({rows.number(1), rows.number(2)});
  }
  const std::vector<Loop> loops = withoutHoles(closedLoops(segments, notes), holes);
  return outlineDomain(nestedShapes(fill(loops, FillRule::nonZero).loops), std::move(notes));
}

}  // namespace

bool isTriangle(const Source& source) { return partOf(source) != Part::none; }

ImportedDomain readTriangle(const Source& source) {
  if (partOf(source) == Part::cells) return readCells(source, [&] { return companionNodes(source); });
  Rows rows(source);
  // The cells or the segments are counted before the nodes are read.
  const auto after = rows.afterSection();
  if (after && after->empty() && source.extension() != ".poly") {
    return readCells(companion(source, ".ele"), [&] { return readNodes(source, rows); });
  }
  if (after && !after->empty() && after->size() <= 2) {
    const std::int64_t segments = toInteger(after->front()).value_or(0);
    if (segments <= std::ssize(source.content())) requireFewVertices(segments);
  }
  const Nodes nodes = readNodes(source, rows);
  if (source.extension() == ".node") {
    Rows ahead = rows;
    ahead.next(1);
    ahead.requireHeader();
  }
  return readOutline(source, rows, nodes.tags.empty() ? companionNodes(source) : nodes);
}

}  // namespace wavebound::importing
