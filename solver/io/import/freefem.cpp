// FreeFEM's savemesh: three counts, then "x y label" for each vertex and "a b c region" for each triangle.
#include "solver/io/import/formats.h"
#include "solver/io/import/mesh_builder.h"

namespace wavebound::importing {

bool isFreeFem(const Source& source) {
  Scanner in(source, 0, '#');
  in.skipTitle();
  const auto header = in.row();
  if (header.size() != 3 || !std::all_of(header.begin(), header.end(), toInteger)) return false;
  const std::int64_t vertices = toInteger(header[0]).value_or(0);
  if (vertices < 3) return false;
  // A list of points in x, y and z starts in the same way, but has no longer lines further down.
  if (source.extension() == ".msh") return true;
  return in.row().size() == 3 && in.skipRows(vertices - 2) && in.row().size() == 3 && in.row().size() == 4;
}

ImportedDomain readFreeFem(const Source& source) {
  Scanner in(source, 0, '#');
  in.skipTitle();
  MeshBuilder mesh(source);
  const auto [vertices, triangles, edges] = std::array{in.count(), in.count(), in.count()};
  mesh.announceNodes(vertices);
  mesh.announceCells(triangles);
  if (Scanner(in).row().size() == 4) mesh.addElement(Element::solid, {});
  for (Tag vertex = 1; vertex <= vertices; ++vertex) {
    mesh.addNode(vertex, {in.number(), in.number(), 0});
    in.integer();
  }
  for (std::int64_t element = 0; element < triangles + edges; ++element) {
    element < triangles ? mesh.readElement(in, Element::triangle, 3) : mesh.readElement(in, Element::line, 2);
    mesh.label(in.integer());
    if (element + 1 == triangles && Scanner(in).row().size() == 4) {
      in.refuse("More triangles follow than the first line announces. Correct its count.");
    }
  }
  return mesh.finish();
}

}  // namespace wavebound::importing
