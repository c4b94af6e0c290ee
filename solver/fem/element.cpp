#include "solver/fem/element.h"

namespace wavebound {
namespace {

/// A value with its derivatives, in the order of Derivative.
using Jet = std::array<double, 6>;

/// Multiplies by Π_{r<count} (p·λ − r)/(r + 1) for the affine function λ. That product is 1 where p·λ =
/// count, and 0 on the lattice lines below.
void multiplyByLattice(Jet& jet, int count, int degree, double lambda, Point gradient) {
  for (int r = 0; r < count; ++r) {
    const double value = (degree * lambda - r) / (r + 1);
    const Point slope = (static_cast<double>(degree) / (r + 1)) * gradient;
    jet = {jet[0] * value,
           jet[1] * value + jet[0] * slope.x,
           jet[2] * value + jet[0] * slope.y,
           jet[3] * value + 2 * jet[1] * slope.x,
           jet[4] * value + jet[1] * slope.y + jet[2] * slope.x,
           jet[5] * value + 2 * jet[2] * slope.y};
  }
}

}  // namespace

Element::Element(CellType type, int degree) : type_(type), degree_(degree) {
  for (int j = 0; j <= degree; ++j) {
    for (int i = 0; i <= (type == CellType::triangle ? degree - j : degree); ++i) lattice_.push_back({i, j});
  }
}

int Element::nodeAt(int i, int j) const {
  return j * (degree_ + 1) + i - (type_ == CellType::triangle ? j * (j - 1) / 2 : 0);
}

Point Element::nodePosition(int node) const {
  const double p = degree_;
  return {lattice_[node][0] / p, lattice_[node][1] / p};
}

std::vector<double> Element::tabulate(std::span<const Point> points, Derivative derivative) const {
  std::vector<double> table;
  table.reserve(points.size() * lattice_.size());
  for (const Point point : points) {
    for (const auto& [i, j] : lattice_) {
      Jet jet{1};
      multiplyByLattice(jet, i, degree_, point.x, {1, 0});
      multiplyByLattice(jet, j, degree_, point.y, {0, 1});
      if (type_ == CellType::triangle) {
        multiplyByLattice(jet, degree_ - i - j, degree_, 1 - point.x - point.y, {-1, -1});
      } else {
        multiplyByLattice(jet, degree_ - i, degree_, 1 - point.x, {-1, 0});
        multiplyByLattice(jet, degree_ - j, degree_, 1 - point.y, {0, -1});
      }
      table.push_back(jet[static_cast<int>(derivative)]);
    }
  }
  return table;
}

Point referenceCorner(CellType type, int corner) {
  constexpr std::array<Point, 4> square{{{0, 0}, {1, 0}, {1, 1}, {0, 1}}};
  return square[type == CellType::triangle && corner == 2 ? 3 : corner];
}

}  // namespace wavebound
