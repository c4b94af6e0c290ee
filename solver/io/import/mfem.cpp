// MFEM's conforming meshes, straight or curved.
#include "solver/io/import/formats.h"
#include "solver/io/import/mesh_builder.h"

namespace wavebound::importing {
namespace {

std::optional<std::size_t> header(const Source& source) {
  for (const auto marker : {"mfem mesh v", "mfem nc mesh v", "mfem nurbs mesh v", "mfem inline mesh v"}) {
    if (const auto start = source.findNearTop(marker)) return start;
  }
  return std::nullopt;
}

constexpr const char* saveAsVtk = " Save it from MFEM with PrintVTK, and open that file.";
constexpr const char* nonConforming =
    "This MFEM mesh is non-conforming, so it may have hanging nodes. Export a conforming mesh.";

void readElements(Scanner& in, MeshBuilder& mesh) {
  constexpr Element kinds[] = {Element::point, Element::line, Element::triangle, Element::quadrilateral};
  const std::int64_t count = in.count();
  mesh.announceCells(count);
  for (std::int64_t element = 0; element < count; ++element) {
    const Tag attribute = in.integer();
    const std::int64_t geometry = in.integer();
    if (geometry < 0 || geometry > 3) mesh.addElement(Element::solid, {});
    mesh.readElement(in, kinds[geometry], static_cast<int>(geometry) + 1);
    mesh.label(attribute);
  }
}

/// Rows of "attribute 1 from to". They are taken as far as they go, since the mesh does not depend on them.
void readBoundary(Scanner& in, LabelBuilder& labels) {
  const auto next = [&] { return toInteger(in.peek()) ? std::optional(in.integer()) : std::nullopt; };
  for (std::int64_t left = next().value_or(0); left > 0; --left) {
    const auto [attribute, geometry, from, to] = std::array{next(), next(), next(), next()};
    if (!attribute || geometry != 1 || !from || !to) return;
    labels.addEdge(*attribute, {*from, *to});
  }
}

/// Rows of: "name" count attributes. They too are taken as far as they go.
void readSets(Scanner& in, bool ofRegions, MeshBuilder& mesh) {
  for (std::int64_t left = toInteger(in.peek()) ? in.integer() : 0; left > 0; --left) {
    const std::string_view row = in.atEnd() ? "" : Scanner(in).line();
    const bool quoted = row.starts_with('"');
    const std::size_t end = quoted ? row.rfind('"') : row.find_first_of(blanks);
    const auto words = split(row.substr(std::min(end, row.size())), " \t\"", row.size());
    if (end == 0 || words.empty() || toInteger(words[0]).value_or(-1) < 0 ||
        toInteger(words[0]) >= std::ssize(words))
      return mesh.note("A list of named attribute sets is damaged, so names are missing.");
    std::vector<Tag> attributes;
    for (const std::string_view word : std::span(words).subspan(1, toInteger(words[0]).value_or(0)))
      attributes.push_back(toInteger(word).value_or(0));
    mesh.labels().nameSet(ofRegions, std::string(row.substr(0, end).substr(quoted ? 1 : 0)),
                          std::move(attributes));
    in.line();
  }
}

std::int64_t readDimension(Scanner& in) {
  const std::int64_t dimension = in.integer();
  if (dimension != 2 && dimension != 3) in.refuse("A vertex needs 2 coordinates, or 3 with a constant z.");
  return dimension;
}

/// A curved mesh keeps its coordinates as a finite element function, whose first values are at the vertices.
void readCurvedVertices(const Source& source, Scanner& in, MeshBuilder& mesh, std::int64_t vertices) {
  in.expect("FiniteElementSpace");
  in.expect("FiniteElementCollection:");
  const std::string_view space = in.word();
  if (!space.starts_with("H1") && space != "Linear" && space != "Quadratic" && space != "Cubic") {
    in.refuse("The mesh is periodic or discontinuous (" + excerpt(space) +
              "). Export one with plain vertices.");
  }
  if (space != "Linear" && !space.ends_with("_P1")) mesh.markCurved();
  in.expect("VDim:");
  const std::int64_t dimension = readDimension(in);
  in.expect("Ordering:");
  const bool interleaved = in.integer() != 0;
  std::vector<double> values;
  while (toNumber(in.peek())) values.push_back(in.number());
  const std::int64_t nodes = std::ssize(values) / dimension;
  if (nodes < vertices || std::ssize(values) % dimension != 0) source.refuseCutShort();
  for (Tag vertex = 0; vertex < vertices; ++vertex) {
    Coordinates place{};
    for (int axis = 0; axis < dimension; ++axis) {
      place[axis] = values[interleaved ? vertex * dimension + axis : axis * nodes + vertex];
    }
    mesh.addNode(vertex, place);
  }
}

}  // namespace

bool isMfem(const Source& source) { return header(source).has_value(); }

ImportedDomain readMfem(const Source& source) {
  Scanner in(source, header(source).value_or(0), '#');
  in.word();
  if (in.accept("NC")) in.refuse(nonConforming);
  if (!in.accept("mesh")) in.refuse(std::string("This MFEM mesh does not list its cells.") + saveAsVtk);
  in.word();
  MeshBuilder mesh(source);
  in.expect("dimension");
  in.integer();
  in.expect("elements");
  readElements(in, mesh);
  while (!in.accept("vertices")) {
    const std::string_view keyword = in.word();
    if (sameWord(keyword, "vertex_parents")) in.refuse(nonConforming);
    if (sameWord(keyword, "boundary")) readBoundary(in, mesh.labels());
    if (sameWord(keyword, "attribute_sets")) readSets(in, true, mesh);
    if (sameWord(keyword, "bdr_attribute_sets")) readSets(in, false, mesh);
  }
  const std::int64_t vertices = in.count();
  mesh.announceNodes(vertices);
  if (in.accept("nodes")) {
    readCurvedVertices(source, in, mesh, vertices);
  } else {
    const std::int64_t dimension = readDimension(in);
    for (Tag vertex = 0; vertex < vertices; ++vertex) {
      mesh.addNode(vertex, {in.number(), in.number(), dimension == 3 ? in.number() : 0});
    }
  }
  return mesh.finish();
}

}  // namespace wavebound::importing
