#include "ui/run/sampling.h"

namespace wavebound {
namespace {

constexpr double tolerance = 1e-9;

bool contains(const Mesh& mesh, int cell, Point point) {
  const std::span<const int> corners = mesh.cell(cell);
  Point from = mesh.vertices[corners.back()];
  for (const int corner : corners) {
    const Point to = mesh.vertices[corner];
    if (cross(to - from, point - from) < -tolerance * dot(to - from, to - from)) return false;
    from = to;
  }
  return true;
}

/// In the display triangle of the cell that holds the point most deeply.
MeshPlace placeInCell(const DisplayMesh& display, int cell, Point point) {
  MeshPlace best{.cell = cell};
  double deepest = -std::numeric_limits<double>::infinity();
  for (int i = 0; i < display.trianglesPerCell; ++i) {
    const std::array<int, 3>& triangle = display.triangles[cell * display.trianglesPerCell + i];
    const Point a = display.points[triangle[0]] - point;
    const Point b = display.points[triangle[1]] - point;
    const Point c = display.points[triangle[2]] - point;
    const double area = cross(b - a, c - a);
    const std::array weights{cross(b, c) / area, cross(c, a) / area, cross(a, b) / area};
    if (const double depth = std::min({weights[0], weights[1], weights[2]}); depth > deepest) {
      deepest = depth;
      best = {cell, triangle, weights};
    }
  }
  return best;
}

}  // namespace

double MeshPlace::valueOf(const std::vector<double>& field) const {
  return weights[0] * field[points[0]] + weights[1] * field[points[1]] + weights[2] * field[points[2]];
}

std::optional<MeshPlace> locateInCell(const DisplayMesh& display, int cell, Point point) {
  if (!contains(*display.mesh, cell, point)) return std::nullopt;
  return placeInCell(display, cell, point);
}

std::optional<MeshPlace> locate(const DisplayMesh& display, Point point) {
  for (int cell = 0, cells = display.mesh->cellCount(); cell < cells; ++cell) {
    if (contains(*display.mesh, cell, point)) return placeInCell(display, cell, point);
  }
  return std::nullopt;
}

}  // namespace wavebound
