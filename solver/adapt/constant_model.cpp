#include "solver/adapt/constant_model.h"

#include <algorithm>

#include "solver/base/limits.h"
#include "solver/flux/cell_constants.h"
#include "solver/mesh/forest.h"

namespace wavebound {

ConstantModel::ConstantModel(const Setting& setting) : setting_(setting) {
  if (!setting.estimator.byFlux) return;
  const Mesh& base = *setting.base;
  corners_.emplace(base, setting.layout);
  extent_ = boundingBox(base).diagonal();
  std::vector<double> crossingTimes;
  for (const Interval& range : rangesOnCells(setting.a, base, setting.layout, setting.provedA.least)) {
    crossingTimes.push_back(cellDiameter(base, static_cast<int>(speeds_.size())) / std::sqrt(range.low));
    speeds_.push_back(std::sqrt(range.low));
  }
  // Each bisection divides a cell's constant by about √2.
  caps_ = {{1.001 * std::ranges::max(crossingTimes)}};
  while (caps_.size() < limits::bisections) {
    Cap& cap = caps_.emplace_back(Cap{caps_.back().constant / std::sqrt(2.0)});
    for (const double time : crossingTimes)
      cap.cells += std::exp2(std::max(0.0, std::ceil(2 * std::log2(time / cap.constant)))) - 1;
  }
}

// h/√a, and at a corner where the wave grows like r^λ a multiple of h^λ. The multiple was fitted to L-shapes;
// it steers the plan, and no bound depends on it.
double ConstantModel::ofCell(const Triangle& triangle, int root) const {
  constexpr double cornerFactor = 0.45;
  const double h = std::max({length(triangle[1] - triangle[0]), length(triangle[2] - triangle[1]),
                             length(triangle[0] - triangle[2])});
  const double exponent = std::min(1.0, corners_->exponentAt(triangle));
  return h / speeds_[root] * std::max(1.0, cornerFactor * std::pow(extent_ / h, 1 - exponent));
}

double ConstantModel::of(const Cut& mesh) const {
  if (!corners_) return 1;
  double largest = 0;
  for (const CellAddress& cell : mesh)
    largest = std::max(largest, ofCell(triangleAt(*setting_.base, cell), cell.root));
  return largest;
}

Cut ConstantModel::coarsestWithin(double cap) const {
  if (!corners_) return rootCut(*setting_.base);
  Forest forest(*setting_.base);
  for (int node = 0; node < forest.nodeCount(); ++node) {
    const CellAddress& cell = forest.address(node);
    if (cell.depth + 2 < limits::bisections && ofCell(forest.triangle(node), cell.root) > cap)
      forest.refine(node);
  }
  return forest.cut();
}

}  // namespace wavebound
