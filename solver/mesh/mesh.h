#pragma once

#include <span>
#include <vector>

#include "solver/geometry/point.h"

namespace wavebound {

enum class CellType { triangle, quadrilateral };

constexpr int cornerCount(CellType type) { return type == CellType::triangle ? 3 : 4; }

/// A conforming mesh of convex, counter-clockwise cells that uses every vertex.
/// Side s of a cell runs from its corner s to the next one.
struct Mesh {
  CellType type = CellType::triangle;
  std::vector<Point> vertices;
  std::vector<int> corners;  ///< vertex indices, cell after cell

  int cornersPerCell() const { return cornerCount(type); }
  int cellCount() const { return static_cast<int>(corners.size()) / cornersPerCell(); }
  int vertexCount() const { return static_cast<int>(vertices.size()); }
  std::span<const int> cell(int index) const {
    return std::span(corners).subspan(static_cast<std::size_t>(index) * cornersPerCell(), cornersPerCell());
  }
  Point corner(int cellIndex, int cornerIndex) const { return vertices[cell(cellIndex)[cornerIndex]]; }
  int nextSide(int side) const {
    return (side + 1) % cornersPerCell() == 0 ? side + 1 - cornersPerCell() : side + 1;
  }
  bool operator==(const Mesh&) const = default;
};

double cellArea(const Mesh& mesh, int cell);
double cellDiameter(const Mesh& mesh, int cell);
/// The mean of the cell's corners.
Point cellCentre(const Mesh& mesh, int cell);
Box boundingBox(const Mesh& mesh);

/// For each side, numbered like `Mesh::corners`, the side of the neighbouring cell that lies on it, or −1 on
/// the boundary. Takes linear time.
std::vector<int> oppositeSides(const Mesh& mesh);

/// The boundary side that starts where this one ends, round the same fan of cells.
int nextBoundarySide(const Mesh& mesh, const std::vector<int>& opposite, int side);

/// For each cell, the number from 0 of the piece that it is joined to through sides, in order of appearance.
std::vector<int> labelPieces(const Mesh& mesh, const std::vector<int>& opposite);

}  // namespace wavebound
