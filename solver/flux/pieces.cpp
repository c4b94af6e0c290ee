#include "solver/flux/pieces.h"

#include <algorithm>

namespace wavebound {

FloatingPieces::FloatingPieces(const Mesh& mesh, const std::vector<int>& opposite, const Layout& layout)
    : ofCell(labelPieces(mesh, opposite)) {
  std::vector<int> numbers(1 + *std::ranges::max_element(ofCell));
  for (int side = 0; side < std::ssize(opposite); ++side) {
    if (opposite[side] < 0 && layout.wall(side) == WallKind::fixed)
      numbers[ofCell[side / mesh.cornersPerCell()]] = -1;
  }
  int count = 0;
  for (int& number : numbers) number = number < 0 ? -1 : count++;
  areas.resize(count);
  for (int cell = 0; cell < mesh.cellCount(); ++cell) {
    ofCell[cell] = numbers[ofCell[cell]];
    if (ofCell[cell] >= 0) areas[ofCell[cell]] += cellArea(mesh, cell);
  }
}

std::optional<Point> findLeakingVertex(const Mesh& mesh, const Layout& layout) {
  if (layout.walls.empty()) return std::nullopt;
  const FloatingPieces pieces(mesh, oppositeSides(mesh), layout);
  std::vector<std::optional<int>> owners(mesh.vertexCount());
  for (int cell = 0; cell < mesh.cellCount(); ++cell) {
    for (const int vertex : mesh.cell(cell)) {
      if (owners[vertex].value_or(pieces.ofCell[cell]) != pieces.ofCell[cell]) return mesh.vertices[vertex];
      owners[vertex] = pieces.ofCell[cell];
    }
  }
  return std::nullopt;
}

}  // namespace wavebound
