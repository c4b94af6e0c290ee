#include "solver/mesh/remesh.h"

#include <utility>

#include "solver/geometry/box_tree.h"

namespace wavebound {
namespace {

/// The least sine among the angles of a cell: 1 for a rectangle, and negative unless it is convex.
double quality(const std::vector<Point>& vertices, std::span<const int> corners) {
  double least = 1;
  Point in = vertices[corners.back()] - vertices[corners[corners.size() - 2]];
  Point at = vertices[corners.back()];
  for (const int corner : corners) {
    const Point out = vertices[corner] - at;
    const double scale = std::sqrt(dot(in, in) * dot(out, out));
    least = std::min(least, scale > 0 ? cross(in, out) / scale : 0);
    in = out;
    at = vertices[corner];
  }
  return least;
}

/// Builds a finer mesh from the vertices of a coarse one and the midpoints of its sides.
class Subdivision {
 public:
  Subdivision(const Mesh& coarse, CellType type)
      : coarse_(coarse),
        opposite_(oppositeSides(coarse)),
        middle_(opposite_.size(), -1),
        fine_{type, coarse.vertices, {}} {}

  int opposite(int side) const { return opposite_[side]; }

  void addFourTriangles(int cell) {
    const std::span<const int> v = coarse_.cell(cell);
    const std::array m{middle(3 * cell), middle(3 * cell + 1), middle(3 * cell + 2)};
    fine_.corners.insert(fine_.corners.end(),
                         {v[0], m[0], m[2], m[0], v[1], m[1], m[2], m[1], v[2], m[1], m[2], m[0]});
  }

  /// One quadrilateral at each corner of the polygon that has these sides.
  void addQuadrilaterals(std::span<const int> sides) {
    Point sum;
    for (const int side : sides) sum = sum + coarse_.vertices[coarse_.corners[side]];
    const int centre = addVertex((1.0 / static_cast<double>(sides.size())) * sum);
    int before = sides.back();
    for (const int side : sides) {
      fine_.corners.insert(fine_.corners.end(),
                           {coarse_.corners[side], middle(side), centre, middle(before)});
      before = side;
    }
  }

  Mesh take() { return std::move(fine_); }

 private:
  int addVertex(Point point) {
    fine_.vertices.push_back(point);
    return fine_.vertexCount() - 1;
  }

  int middle(int side) {
    if (middle_[side] < 0) {
      const auto startOf = [&](int of) { return coarse_.vertices[coarse_.corners[of]]; };
      middle_[side] = addVertex(midpoint(startOf(side), startOf(coarse_.nextSide(side))));
      if (opposite_[side] >= 0) middle_[opposite_[side]] = middle_[side];
    }
    return middle_[side];
  }

  const Mesh& coarse_;
  std::vector<int> opposite_;
  std::vector<int> middle_;
  Mesh fine_;
};

}  // namespace

Mesh makeGrid(const Box& box, int columns, int rows, CellType type) {
  Mesh mesh{type, {}, {}};
  const auto along = [](double low, double high, int at, int count) {
    return at == count ? high : low + (high - low) * at / count;
  };
  mesh.vertices.reserve(static_cast<std::size_t>(columns + 1) * (rows + 1));
  for (int row = 0; row <= rows; ++row) {
    const double y = along(box.low.y, box.high.y, row, rows);
    for (int column = 0; column <= columns; ++column) {
      mesh.vertices.push_back({along(box.low.x, box.high.x, column, columns), y});
    }
  }
  mesh.corners.reserve(static_cast<std::size_t>(columns) * rows * (type == CellType::triangle ? 6 : 4));
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column) {
      const int low = row * (columns + 1) + column;
      const int high = low + columns + 1;
      mesh.corners.insert(mesh.corners.end(), {low, low + 1, high + 1});
      if (type == CellType::triangle) mesh.corners.insert(mesh.corners.end(), {low, high + 1});
      mesh.corners.push_back(high);
    }
  }
  return mesh;
}

Mesh refineUniformly(const Mesh& mesh) {
  Subdivision subdivision(mesh, mesh.type);
  for (int cell = 0; cell < mesh.cellCount(); ++cell) {
    if (mesh.type == CellType::triangle) {
      subdivision.addFourTriangles(cell);
    } else {
      subdivision.addQuadrilaterals(std::array{4 * cell, 4 * cell + 1, 4 * cell + 2, 4 * cell + 3});
    }
  }
  return subdivision.take();
}

Mesh toQuadrilaterals(const Mesh& triangles, std::span<const int> parts) {
  constexpr double worstPair = 0.6;  // angles between 37° and 143°
  Subdivision subdivision(triangles, CellType::quadrilateral);
  const auto sidesRound = [&](int diagonal) {
    const int here = triangles.nextSide(diagonal);
    const int there = triangles.nextSide(subdivision.opposite(diagonal));
    return std::array{here, triangles.nextSide(here), there, triangles.nextSide(there)};
  };
  std::vector<std::pair<double, int>> pairs;  // best first
  for (int side = 0; side < std::ssize(triangles.corners); ++side) {
    if (subdivision.opposite(side) < side) continue;
    if (!parts.empty() && parts[side / 3] != parts[subdivision.opposite(side) / 3]) continue;
    std::array<int, 4> corners = sidesRound(side);
    for (int& corner : corners) corner = triangles.corners[corner];
    if (const double score = quality(triangles.vertices, corners); score > worstPair)
      pairs.emplace_back(-score, side);
  }
  std::sort(pairs.begin(), pairs.end());

  std::vector<bool> paired(triangles.cellCount());
  for (const auto& [score, side] : pairs) {
    const int other = subdivision.opposite(side) / 3;
    if (paired[side / 3] || paired[other]) continue;
    paired[side / 3] = paired[other] = true;
    subdivision.addQuadrilaterals(sidesRound(side));
  }
  for (int cell = 0; cell < triangles.cellCount(); ++cell) {
    if (!paired[cell]) subdivision.addQuadrilaterals(std::array{3 * cell, 3 * cell + 1, 3 * cell + 2});
  }
  return subdivision.take();
}

std::array<std::array<int, 3>, 2> halves(const std::vector<Point>& vertices, std::span<const int> corners) {
  using Halves = std::array<std::array<int, 3>, 2>;
  const Halves first{{{corners[0], corners[1], corners[2]}, {corners[0], corners[2], corners[3]}}};
  const Halves second{{{corners[0], corners[1], corners[3]}, {corners[1], corners[2], corners[3]}}};
  const auto worse = [&](const Halves& pair) {
    return std::min(quality(vertices, pair[0]), quality(vertices, pair[1]));
  };
  // Rounding must not choose between the equal diagonals of a rectangle.
  return worse(second) - worse(first) > 1e-6 * std::abs(worse(first)) ? second : first;
}

Mesh toTriangles(const Mesh& quadrilaterals) {
  Mesh mesh{CellType::triangle, quadrilaterals.vertices, {}};
  for (int cell = 0; cell < quadrilaterals.cellCount(); ++cell) {
    for (const auto& half : halves(mesh.vertices, quadrilaterals.cell(cell))) {
      mesh.corners.insert(mesh.corners.end(), half.begin(), half.end());
    }
  }
  return mesh;
}

void smooth(Mesh& mesh, double longestEdge, std::span<const int> parts) {
  constexpr int sweeps = 4;
  const std::vector<int> opposite = oppositeSides(mesh);
  const auto isOutline = [&](int side) {
    const int corners = mesh.cornersPerCell();
    return opposite[side] < 0 || (!parts.empty() && parts[side / corners] != parts[opposite[side] / corners]);
  };
  std::vector<int> leaving(mesh.vertices.size());  // a side that starts at the vertex; −1 on an outline
  for (int side = 0; side < std::ssize(opposite); ++side) {
    if (int& chosen = leaving[mesh.corners[side]]; chosen >= 0) chosen = isOutline(side) ? -1 : side;
  }
  std::vector<int> star;
  const auto neighbour = [&](int side) { return mesh.vertices[mesh.corners[mesh.nextSide(side)]]; };
  const auto worstRoundStar = [&] {
    double worst = 1;
    for (const int side : star)
      worst = std::min(worst, quality(mesh.vertices, mesh.cell(side / mesh.cornersPerCell())));
    return worst;
  };
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    for (int vertex = 0; vertex < mesh.vertexCount(); ++vertex) {
      if (leaving[vertex] < 0) continue;
      star = {leaving[vertex]};
      for (int side = 0; (side = mesh.nextSide(opposite[star.back()])) != star.front();) star.push_back(side);
      const Point old = mesh.vertices[vertex];
      Point shift;
      for (const int side : star)
        shift = shift + (1.0 / static_cast<double>(star.size())) * (neighbour(side) - old);
      if (length(shift) < 0.01 * length(neighbour(star.front()) - old)) continue;
      const auto stretched = [&](int side) { return length(neighbour(side) - old - shift) > longestEdge; };
      if (std::any_of(star.begin(), star.end(), stretched)) continue;
      const double before = worstRoundStar();
      mesh.vertices[vertex] = old + shift;
      if (worstRoundStar() <= before) mesh.vertices[vertex] = old;
    }
  }
}

Mesh orderedForCache(const Mesh& mesh) {
  std::vector<Point> centres(mesh.cellCount());
  for (int cell = 0; cell < mesh.cellCount(); ++cell) centres[cell] = cellCentre(mesh, cell);
  Mesh ordered{mesh.type, {}, {}};
  ordered.vertices.reserve(mesh.vertices.size());
  ordered.corners.reserve(mesh.corners.size());
  std::vector<int> renumbered(mesh.vertices.size(), -1);
  for (const int cell : hilbertOrder(centres)) {
    for (const int vertex : mesh.cell(cell)) {
      if (renumbered[vertex] < 0) {
        renumbered[vertex] = ordered.vertexCount();
        ordered.vertices.push_back(mesh.vertices[vertex]);
      }
      ordered.corners.push_back(renumbered[vertex]);
    }
  }
  return ordered;
}

}  // namespace wavebound
