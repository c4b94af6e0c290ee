#include "solver/flux/open_sides.h"

#include <algorithm>

#include "solver/fem/nodes.h"

namespace wavebound {

OpenSides::OpenSides(const WaveSystem& system)
    : system_(system),
      rule_(openWallRule(system.space.element().degree())),
      nodes_(nodesAlongSides(system.space.element())) {
  const Element& element = system.space.element();
  std::ranges::copy_if(system.mesh->wallSides, std::back_inserter(sides_), &WallSide::carriesFlow);
  const std::vector<double> table = element.tabulate(placesOnSide(CellType::triangle, 0, rule_));
  for (int g = 0; g < rule_.size(); ++g) {
    for (int i = 0; i <= element.degree(); ++i) {
      basis_.push_back(table[g * element.size() + nodes_[0][i]]);
      modes_.push_back(sideMode(i, rule_.points[g]));
    }
  }
  speeds_ = alongWalls(system.mesh->a, CellType::triangle, sides_, rule_);
  for (std::size_t i = 0; i < speeds_.size(); ++i)
    speeds_[i] = sides_[i / rule_.size()].kind == WallKind::open ? std::sqrt(speeds_[i]) : 0;
}

std::vector<double> OpenSides::trace(const Vector& function) const {
  std::vector<double> values(speeds_.size());
  for (std::size_t wall = 0; wall < sides_.size(); ++wall) {
    const std::vector<int>& nodes = nodes_[sides_[wall].side];
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      const double nodal = function[system_.space.cellUnknowns()(sides_[wall].cell, nodes[i])];
      for (int g = 0; g < rule_.size(); ++g)
        values[wall * rule_.size() + g] += basis_[g * nodes.size() + i] * nodal;
    }
  }
  return values;
}

std::vector<double> OpenSides::trace(const Formula& formula, const std::string& key) const {
  constexpr double inwardShare = 1e-12;
  std::vector<Point> points;
  for (const WallSide& wall : sides_) {
    for (const Point place : placesOnSide(CellType::triangle, wall.side, rule_)) {
      points.push_back(
          CellMap(*system_.mesh->geometry, wall.cell, place + inwardShare * (Point{0.3, 0.3} - place))
              .position);
    }
  }
  std::vector<double> values = evaluateAt(formula, points, 0);
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (!std::isfinite(values[i])) throwNotFinite(key, describe(points[i]));
  }
  return values;
}

WallFlow OpenSides::flowOf(const Vector& velocity, const WallData& data) const {
  std::vector<double> flows = trace(velocity);
  for (std::size_t i = 0; i < flows.size(); ++i) flows[i] *= -speeds_[i];
  if (!data.empty()) {
    const std::vector<double> pushing = system_.driven.pushing(data);
    for (std::size_t i = 0, next = 0; i < flows.size(); ++i)
      flows[i] += sides_[i / rule_.size()].drive >= 0 ? pushing[next++] : 0;
  }
  const std::size_t count = nodes_[0].size();
  WallFlow flow;
  for (std::size_t wall = 0; wall < sides_.size(); ++wall) {
    const double extent = sideLength(*system_.mesh->geometry, sides_[wall].cell, sides_[wall].side);
    const std::span rest = std::span(flows).subspan(wall * rule_.size(), rule_.size());
    for (std::size_t j = 0; j < count; ++j) {
      double moment = 0;
      for (int g = 0; g < rule_.size(); ++g) moment += rule_.weights[g] * modes_[g * count + j] * rest[g];
      for (int g = 0; g < rule_.size(); ++g) rest[g] -= moment * modes_[g * count + j];
      flow.moments.push_back(extent * moment);
    }
    double square = 0;
    for (int g = 0; g < rule_.size(); ++g) square += extent * rule_.weights[g] * rest[g] * rest[g];
    flow.rests.push_back(std::sqrt(square));
  }
  return flow;
}

void OpenSides::addSquares(const std::vector<double>& values, Squares& squares) const {
  for (std::size_t wall = 0, at = 0; wall < sides_.size(); ++wall) {
    double square = 0;
    for (int g = 0; g < rule_.size(); ++g, ++at)
      square += rule_.weights[g] * speeds_[at] * values[at] * values[at];
    square *= sideLength(*system_.mesh->geometry, sides_[wall].cell, sides_[wall].side);
    squares.total += square;
    if (!squares.cells.empty()) squares.cells[sides_[wall].cell] += square;
  }
}

}  // namespace wavebound
