#include "solver/mesh/mesh.h"

#include <numeric>
#include <utility>

#include "solver/geometry/box_tree.h"

namespace wavebound {

double cellArea(const Mesh& mesh, int cell) {
  // Half the cross product of the diagonals; a triangle is a quadrilateral whose last corner comes twice.
  const Point last = mesh.corner(cell, mesh.cornersPerCell() - 1);
  return cross(mesh.corner(cell, 2) - mesh.corner(cell, 0), last - mesh.corner(cell, 1)) / 2;
}

double cellDiameter(const Mesh& mesh, int cell) {
  double squared = 0;
  for (int first = 1; first < mesh.cornersPerCell(); ++first) {
    for (int second = 0; second < first; ++second) {
      const Point span = mesh.corner(cell, first) - mesh.corner(cell, second);
      squared = std::max(squared, dot(span, span));
    }
  }
  return std::sqrt(squared);
}

Point cellCentre(const Mesh& mesh, int cell) {
  Point sum;
  for (const int vertex : mesh.cell(cell)) sum = sum + mesh.vertices[vertex];
  return (1.0 / mesh.cornersPerCell()) * sum;
}

Box boundingBox(const Mesh& mesh) { return boundingBox(mesh.vertices); }

std::vector<int> oppositeSides(const Mesh& mesh) {
  const int sides = static_cast<int>(mesh.corners.size());
  const auto endsOf = [&](int side) {
    return std::minmax(mesh.corners[side], mesh.corners[mesh.nextSide(side)]);
  };

  // A counting sort by the lower vertex leaves only a few sides to compare.
  std::vector<int> start(mesh.vertices.size() + 1);
  for (int side = 0; side < sides; ++side) ++start[endsOf(side).first];
  std::partial_sum(start.begin(), start.end(), start.begin());
  std::vector<std::pair<int, int>> byVertex(sides);  // the higher vertex, and the side
  for (int side = 0; side < sides; ++side)
    byVertex[--start[endsOf(side).first]] = {endsOf(side).second, side};

  std::vector<int> opposite(sides, -1);
  for (int vertex = 0; vertex < mesh.vertexCount(); ++vertex) {
    const int end = start[vertex + 1];
    std::sort(byVertex.begin() + start[vertex], byVertex.begin() + end);
    for (int first = start[vertex], last = first; first < end; first = last) {
      while (last < end && byVertex[last].first == byVertex[first].first) ++last;
      const int one = byVertex[first].second;
      const int other = byVertex[last - 1].second;
      // Sides of overlapping cells stay unpaired, which is how the repair finds them.
      if (last - first != 2 || mesh.corners[one] == mesh.corners[other]) continue;
      opposite[one] = other;
      opposite[other] = one;
    }
  }
  return opposite;
}

int nextBoundarySide(const Mesh& mesh, const std::vector<int>& opposite, int side) {
  int next = mesh.nextSide(side);
  while (opposite[next] >= 0) next = mesh.nextSide(opposite[next]);
  return next;
}

std::vector<int> labelPieces(const Mesh& mesh, const std::vector<int>& opposite) {
  const int perCell = mesh.cornersPerCell();
  std::vector<int> piece(mesh.cellCount(), -1);
  std::vector<int> pending;
  int pieces = 0;
  for (int seed = 0; seed < mesh.cellCount(); ++seed) {
    if (piece[seed] >= 0) continue;
    piece[seed] = pieces++;
    for (pending = {seed}; !pending.empty();) {
      const int cell = pending.back();
      pending.pop_back();
      for (int side = cell * perCell; side < (cell + 1) * perCell; ++side) {
        if (opposite[side] < 0 || piece[opposite[side] / perCell] >= 0) continue;
        pending.push_back(opposite[side] / perCell);
        piece[pending.back()] = piece[seed];
      }
    }
  }
  return piece;
}

}  // namespace wavebound
