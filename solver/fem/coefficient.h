#pragma once

#include <optional>

#include "solver/fem/quadrature.h"
#include "solver/problem/layout.h"

namespace wavebound {

/// A coefficient of the equation, with a formula for each medium.
struct MediumFormulas {
  struct Piece {
    Formula formula;
    std::string key;  ///< of the problem file, for messages
  };
  std::vector<Piece> pieces;  ///< numbered like Layout::media
  bool mayVanish = false;     ///< as the damping may, and a may not

  /// Throws the InputError for a value that is not allowed at this point.
  [[noreturn]] void refuse(int medium, Point where) const;
};

/// A coefficient and its gradient at the quadrature points of a mesh.
class Coefficient {
 public:
  /// Throws InputError unless it is finite and has its sign there and at the vertices. The first two
  /// arguments must outlive it.
  Coefficient(const MediumFormulas& formulas, const Layout& layout, const Quadrature& quadrature);

  bool constant() const { return values_.empty(); }
  bool zero() const { return constant() && least_ == 0; }
  bool constantInEachCell() const { return dx_.empty(); }

  double at(int cell, int q) const { return constant() ? least_ : values_(cell, q); }
  Point gradient(int cell, int q) const {
    return constantInEachCell() ? Point{} : Point{dx_(cell, q), dy_(cell, q)};
  }
  /// Empty if it is constant.
  const Samples& values() const { return values_; }

  /// At the same places of the reference cell in each of these cells, cell after cell. A place on a side is
  /// seen from inside the cell, in case the coefficient jumps there.
  std::vector<double> at(std::span<const int> cells, std::span<const Point> places) const;

  /// Over the vertices and the quadrature points.
  double least() const { return least_; }
  double steepest() const { return steepest_; }

 private:
  void sampleMedium(int medium, const Quadrature& quadrature);
  void include(int medium, double value, Point gradient, const std::function<Point()>& place);

  const MediumFormulas& formulas_;
  const Layout& layout_;
  const Mesh& mesh_;
  Samples values_, dx_, dy_;
  double least_ = std::numeric_limits<double>::infinity();
  double steepest_ = 0;
};

}  // namespace wavebound
