// Medit's text format, which FreeFEM, BAMG, Mmg and Gmsh write too: keywords, each with a count and its
// items.
#include "solver/io/import/formats.h"
#include "solver/io/import/mesh_builder.h"

namespace wavebound::importing {
namespace {

struct Section {
  std::string_view keyword;
  Element kind;
  int nodes;
};

constexpr Section sections[] = {{"edges", Element::line, 2},
                                {"edgesp2", Element::line, 3},
                                {"edgesp3", Element::line, 4},
                                {"edgesp4", Element::line, 5},
                                {"triangles", Element::triangle, 3},
                                {"trianglesp2", Element::triangle, 6},
                                {"trianglesp3", Element::triangle, 10},
                                {"trianglesp4", Element::triangle, 15},
                                {"quadrilaterals", Element::quadrilateral, 4},
                                {"quadrangles", Element::quadrilateral, 4},
                                {"quadrilateralsq2", Element::quadrilateral, 9},
                                {"quadrilateralsq3", Element::quadrilateral, 16},
                                {"quadrilateralsq4", Element::quadrilateral, 25},
                                {"tetrahedra", Element::solid, 4},
                                {"tetrahedrap2", Element::solid, 10},
                                {"pyramids", Element::solid, 5},
                                {"prisms", Element::solid, 6},
                                {"hexahedra", Element::solid, 8},
                                {"hexahedraq2", Element::solid, 27}};

/// Whether an element of order 2 to 10 has so many nodes, with or without those inside it.
bool isOfHigherOrder(Element kind, int nodes) {
  for (int p = 2; p <= 10; ++p) {
    if (kind == Element::line && nodes == p + 1) return true;
    if (kind == Element::triangle && (nodes == 3 * p || nodes == (p + 1) * (p + 2) / 2)) return true;
    if (kind == Element::quadrilateral && (nodes == 4 * p || nodes == (p + 1) * (p + 1))) return true;
  }
  return false;
}

/// Gmsh lists cells of any order under the keywords for the first. So the first row decides, unless it only
/// holds several items.
int nodesPerItem(const Section& section, std::int64_t count, Scanner ahead) {
  const int listed = static_cast<int>(Scanner(ahead).row().size()) - 1;
  if (listed == section.nodes || !isOfHigherOrder(section.kind, listed)) return section.nodes;
  const std::int64_t expected = count * (section.nodes + 1);
  std::int64_t numbers = 0;
  for (; numbers <= expected && isNumber(ahead.peek()); ++numbers) ahead.word();
  return numbers == expected ? section.nodes : listed;
}

std::int64_t cellsAhead(const Source& source) {
  std::vector<std::string_view> keywords;
  for (const Section& section : sections) {
    if (section.kind == Element::triangle || section.kind == Element::quadrilateral)
      keywords.push_back(section.keyword);
  }
  std::int64_t cells = 0;
  for (const auto heading : source.findHeadings(keywords)) cells += countAhead(source, heading);
  return cells;
}

constexpr std::string_view opening = "meshversionformatted";

}  // namespace

bool isMedit(const Source& source) { return source.findNearTop(opening).has_value(); }

ImportedDomain readMedit(const Source& source) {
  const bool opensSo = sameWord(Scanner(source, 0, '#').peek(), opening);
  Scanner in(source, opensSo ? 0 : source.findNearTop(opening).value_or(0), '#');
  MeshBuilder mesh(source);
  mesh.announceCells(cellsAhead(source));
  const auto readItems = [&](std::int64_t count, bool areElements, const auto& readItem) {
    for (std::int64_t item = 0; item < count; ++item) {
      readItem();
      const std::optional<Tag> label = toInteger(in.peek());
      in.number();
      if (label && areElements) mesh.label(*label);
    }
    if (toNumber(in.peek())) in.refuse("More items follow than the section announces. Correct its count.");
  };
  std::int64_t dimension = 2;
  while (!in.atEnd() && !sameWord(in.peek(), "End")) {
    const std::string_view keyword = in.word();
    if (sameWord(keyword, "Dimension")) {
      dimension = in.integer();
      if (dimension != 2 && dimension != 3) in.refuse("The dimension must be 2, or 3 with a constant z.");
    } else if (sameWord(keyword, "Vertices")) {
      const std::int64_t count = in.count();
      mesh.announceNodes(count);
      readItems(count, false, [&] {
        mesh.addNode(mesh.nodeCount() + 1, {in.number(), in.number(), dimension == 3 ? in.number() : 0});
      });
    } else if (keyword.starts_with('"') && (keyword.size() == 1 || !keyword.ends_with('"'))) {
      in.skipPast("\"");
    }
    for (const Section& section : sections) {
      if (!sameWord(keyword, section.keyword)) continue;
      const std::int64_t count = in.count();
      mesh.announceCells(count);
      const int nodes = nodesPerItem(section, count, in);
      readItems(count, true, [&] { mesh.readElement(in, section.kind, nodes); });
    }
  }
  if (!mesh.hasOnlyLines()) return mesh.finish();
  if (in.atEnd()) {
    source.refuse(
        "This Medit file has edges but no cells, and may be cut short. If it is whole, add a last line "
        "\"End\", and it is read as an outline.");
  }
  return mesh.finishAsOutline();
}

}  // namespace wavebound::importing
