#pragma once

#include <array>
#include <span>
#include <vector>

#include "solver/mesh/mesh.h"

namespace wavebound {

/// Derivatives in the reference coordinates ξ and η.
enum class Derivative { none, xi, eta, xiXi, xiEta, etaEta };

/// The most basis functions that a cell has in any space: degree 7 on a triangle of the companion.
constexpr int maxCellNodes = 36;

/// The Lagrange element with equispaced nodes, numbered row by row.
class Element {
 public:
  Element(CellType type, int degree);

  CellType type() const { return type_; }
  int degree() const { return degree_; }
  int size() const { return static_cast<int>(lattice_.size()); }

  /// The node's coordinates times the degree.
  std::array<int, 2> latticePoint(int node) const { return lattice_[node]; }
  int nodeAt(int i, int j) const;
  Point nodePosition(int node) const;

  /// Entry [q·size() + i] is that derivative of basis function i at point q.
  std::vector<double> tabulate(std::span<const Point> points, Derivative derivative = Derivative::none) const;

 private:
  CellType type_;
  int degree_;
  std::vector<std::array<int, 2>> lattice_;
};

Point referenceCorner(CellType type, int corner);

/// The map x(ξ, η) from the reference cell, at one point: affine on a triangle, bilinear on a quadrilateral.
struct CellMap {
  Point position;
  Point alongXi;
  Point alongEta;
  Point twist;  ///< x_ξη, the only second derivative

  CellMap(const Mesh& mesh, int cell, Point reference) {
    const std::span<const int> corners = mesh.cell(cell);
    const Point origin = mesh.vertices[corners[0]];
    const Point first = mesh.vertices[corners[1]] - origin;
    const Point last = mesh.vertices[corners.back()] - origin;
    if (corners.size() == 4) twist = mesh.vertices[corners[2]] - origin - first - last;
    alongXi = first + reference.y * twist;
    alongEta = last + reference.x * twist;
    position = origin + reference.x * first + reference.y * alongEta;
  }

  double determinant() const { return cross(alongXi, alongEta); }

  /// J⁻¹v, so that v·∇U = pullBack(v)·(U_ξ, U_η).
  Point pullBack(Point v) const { return (1 / determinant()) * Point{cross(v, alongEta), cross(alongXi, v)}; }

  /// ∇ξ·∇ξ, ∇ξ·∇η and ∇η·∇η.
  std::array<double, 3> metric() const {
    const double scale = 1 / (determinant() * determinant());
    return {scale * dot(alongEta, alongEta), -scale * dot(alongXi, alongEta), scale * dot(alongXi, alongXi)};
  }
};

}  // namespace wavebound
