#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "solver/base/arrays.h"
#include "solver/base/workers.h"
#include "solver/fem/rules.h"
#include "solver/formula/batch_evaluator.h"

namespace wavebound {

/// Values at the quadrature points of each cell. They also stand for the cell-wise polynomial of half the
/// rule's degree that they determine.
using Samples = CellArray<double>;

/// One rule on every cell of a mesh. The cells that pad the last pack repeat the last one, with no weight.
class Quadrature {
 public:
  Quadrature(std::shared_ptr<const Mesh> mesh, int degree, Workers& workers);

  const Mesh& mesh() const { return *mesh_; }
  const CellRule& rule() const { return rule_; }
  Workers& workers() const { return workers_; }
  int cells() const { return cells_; }
  int points() const { return rule_.size(); }
  /// Cells in one chunk of a parallel loop.
  int chunk() const { return chunk_; }

  /// The weight of point q: the rule's, times the Jacobian.
  template <class Pack>
  Pack weight(int cell, int q) const {
    return rule_.weights[q] * jacobians_.load<Pack>(cell, q * jacobianStride_);
  }
  template <class Pack>
  Pack triangleArea(int cell) const {
    return 0.5 * jacobians_.load<Pack>(cell);
  }
  double weightAt(int cell, int q) const { return rule_.weights[q] * jacobians_(cell, q * jacobianStride_); }

  /// The points of the cells in [begin, end), laid out like Samples. Valid until this thread asks again.
  struct Coordinates {
    std::span<const double> x;
    std::span<const double> y;
  };
  Coordinates coordinates(int begin, int end) const;

  Samples sample(const Formula& formula, double t = 0) const;
  /// Returns whether every value is finite.
  bool sample(const BatchEvaluator& evaluator, double t, Samples& values) const;

  /// The first point at which `isBad` holds for the value.
  std::optional<Point> find(const Samples& values, const std::function<bool(double)>& isBad) const;

  /// Throws an InputError about the key if a value is NaN or infinite.
  void requireFinite(const Samples& values, const std::string& key, double t) const;

 private:
  std::shared_ptr<const Mesh> mesh_;
  CellRule rule_;
  Workers& workers_;
  int cells_;
  int chunk_;
  int jacobianStride_;  ///< 0 on triangles, whose Jacobian is constant
  CellArray<double> jacobians_;
};

std::vector<double> evaluateAt(const Formula& formula, std::span<const Point> points, double t);

/// "x = 0.5, y = 0.25", for a message.
std::string describe(Point point);

[[noreturn]] void throwNotFinite(const std::string& key, const std::string& where);

}  // namespace wavebound
