#pragma once

#include <array>
#include <memory>

#include "solver/mesh/mesh.h"

namespace wavebound {

/// Each edge of a mesh once, for drawing.
struct MeshEdges {
  struct Edge {
    int cell = 0;
    int side = 0;
  };

  MeshEdges() = default;
  explicit MeshEdges(std::shared_ptr<const Mesh> source) : mesh(std::move(source)), box(boundingBox(*mesh)) {
    const std::vector<int> opposite = oppositeSides(*mesh);
    const int corners = mesh->cornersPerCell();
    std::vector<bool> walked(opposite.size());
    for (int side = 0; side < std::ssize(opposite); ++side) {
      if (opposite[side] > side) inner.push_back({side / corners, side % corners});
      for (int at = side; opposite[at] < 0 && !walked[at]; at = nextBoundarySide(*mesh, opposite, at)) {
        walked[at] = true;
        boundary.push_back({at / corners, at % corners});
      }
    }
  }

  std::array<Point, 2> ends(Edge edge) const {
    return {mesh->corner(edge.cell, edge.side),
            mesh->corner(edge.cell, (edge.side + 1) % mesh->cornersPerCell())};
  }

  std::shared_ptr<const Mesh> mesh;
  Box box;
  std::vector<Edge> inner;
  std::vector<Edge> boundary;  ///< in order along each loop
};

/// Between the problem's coordinates and a Camera's, which keep their precision as floats.
struct DomainUnits {
  explicit DomainUnits(const Box& box)
      : centre(midpoint(box.low, box.high)), side(std::max(box.width(), box.height())) {}

  Point fromProblem(Point point) const { return (1 / side) * (point - centre); }
  Point toProblem(Point point) const { return centre + side * point; }

  Point centre;
  double side;
};

}  // namespace wavebound
