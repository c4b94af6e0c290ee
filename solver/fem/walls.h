#pragma once

#include "solver/fem/coefficient.h"
#include "solver/fem/space.h"

namespace wavebound {

/// The points of a rule along one side of the reference cell.
std::vector<Point> placesOnSide(CellType type, int side, const LineRule& rule);

inline Point sideVector(const Mesh& mesh, int cell, int side) {
  return mesh.corner(cell, (side + 1) % mesh.cornersPerCell()) - mesh.corner(cell, side);
}

inline double sideLength(const Mesh& mesh, int cell, int side) {
  return length(sideVector(mesh, cell, side));
}

/// A side of a cell that lies on a free or an open wall.
struct WallSide {
  int cell;
  int side;
  WallKind kind;
  int drive = -1;  ///< as in a Layout

  /// Whether a∂ₙu need not be zero on it.
  bool carriesFlow() const { return kind == WallKind::open || drive >= 0; }
};

std::vector<WallSide> sidesThatAreNotFixed(const Mesh& mesh, const std::vector<int>& opposite,
                                           const Layout& layout);

/// The coefficient at the points of a rule on each of these sides, side after side.
std::vector<double> alongWalls(const Coefficient& a, CellType type, const std::vector<WallSide>& sides,
                               const LineRule& rule);

/// The rule by which the schemes of this degree integrate over a side of an open wall.
inline LineRule openWallRule(int degree) { return gaussRule(degree + 2); }

/// B(V, W) = ∫ √a V W over the open walls. It has so few entries that it is kept as a list.
class OpenWallForm {
 public:
  OpenWallForm(const Space& space, const Coefficient& a, const std::vector<WallSide>& sides);

  struct Entry {
    int row;
    int column;
    double value;
  };
  const std::vector<Entry>& entries() const { return entries_; }

  double operator()(const Vector& v, const Vector& w) const;
  /// load −= B(v, φᵢ)
  void subtractFrom(Vector& load, const Vector& v) const;

 private:
  std::vector<Entry> entries_;
};

}  // namespace wavebound
