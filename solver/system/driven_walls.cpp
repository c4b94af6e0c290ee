#include "solver/system/driven_walls.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>

#include "solver/fem/nodes.h"

namespace wavebound {
namespace {

std::vector<WallSide> pushedSidesOf(const RunMesh& mesh) {
  std::vector<WallSide> sides;
  std::ranges::copy_if(mesh.wallSides, std::back_inserter(sides),
                       [](const WallSide& wall) { return wall.drive >= 0; });
  return sides;
}

double innerProduct(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

}  // namespace

DrivenWalls::DrivenWalls(const RunMesh& mesh, const Space& space)
    : mesh_(mesh),
      pushed_(pushedSidesOf(mesh)),
      atHeld_(*mesh.setting.walls),
      atPushed_(*mesh.setting.walls, *mesh.geometry, pushed_, openWallRule(space.element().degree())) {
  if (space.held() > 0) findHeld(space);
  if (pushed_.empty()) return;
  const Element& element = space.element();
  const LineRule rule = openWallRule(element.degree());
  const std::vector<std::vector<int>> nodes = nodesAlongSides(element);
  // The basis is the same along every side.
  const std::vector<double> basis = element.tabulate(placesOnSide(element.type(), 0, rule));
  int point = 0;
  for (const WallSide& wall : pushed_) {
    const double extent = sideLength(*mesh.geometry, wall.cell, wall.side);
    for (int g = 0; g < rule.size(); ++g, ++point) {
      for (int i = 0; i <= element.degree(); ++i) {
        const int unknown = space.cellUnknowns()(wall.cell, nodes[wall.side][i]);
        if (unknown < space.unknowns())
          loads_.push_back(
              {unknown, point, extent * rule.weights[g] * basis[g * element.size() + nodes[0][i]]});
      }
    }
  }
}

void DrivenWalls::findHeld(const Space& space) {
  struct Node {
    Point place;
    int side = -1;
  };
  std::vector<Node> found(space.held());
  const Mesh& cells = *mesh_.geometry;
  const std::vector<std::vector<int>> nodes = nodesAlongSides(space.element());
  for (int side = 0; side < std::ssize(mesh_.opposite); ++side) {
    if (!mesh_.onFixedWall(side)) continue;
    const std::vector<int>& along = nodes[side % nodes.size()];
    const Point from = cells.vertices[cells.corners[side]];
    const Point to = cells.vertices[cells.corners[cells.nextSide(side)]];
    for (std::size_t i = 0; i < along.size(); ++i) {
      const int unknown = space.cellUnknowns()(side / cells.cornersPerCell(), along[i]);
      if (unknown == space.unknowns()) continue;
      Node& node = found[unknown - space.firstHeld()];
      const double share = static_cast<double>(i) / space.element().degree();
      if (node.side < 0 || mesh_.layout.entries[side] > mesh_.layout.entries[node.side])
        node = {{std::lerp(from.x, to.x, share), std::lerp(from.y, to.y, share)}, side};
    }
  }
  for (const Node& node : found) atHeld_.add(node.place, {}, mesh_.layout.drive(node.side));
}

WallData DrivenWalls::during(const TimeSpan& span) const {
  if (!pushes()) return {};
  if (span.n == 0 || mesh_.setting.method.forcing == Forcing::point) return {{1, span.t}};
  static const LineRule rule = gaussRule(4);
  WallData mean;
  for (int g = 0; g < rule.size(); ++g) mean.push_back({rule.weights[g], span.t - rule.points[g] * span.k});
  return mean;
}

void DrivenWalls::addLoad(const WallData& data, Vector& load) const {
  if (pushes()) forEachLoad(pushing(data), [&](int unknown, double part) { load[unknown] += part; });
}

void Lifting::add(std::vector<double> held, double size, double factor, Vector& target) {
  constexpr std::size_t mostShapes = 32;
  constexpr double rounding = 1e-13;
  const auto addShape = [&](const Shape& shape, double weight) {
    for (const auto& [unknown, value] : shape.lifted) target[unknown] += factor * weight * value;
  };
  for (const Shape& shape : shapes_) {
    const double weight = innerProduct(shape.held, held);
    for (std::size_t i = 0; i < held.size(); ++i) held[i] -= weight * shape.held[i];
    addShape(shape, weight);
  }
  const double norm = std::sqrt(innerProduct(held, held));
  if (!(norm > rounding * size * std::sqrt(held.size()))) return;

  Shape shape{std::move(held)};
  for (double& value : shape.held) value /= norm;
  const Vector lifted = mass_.solve(space_.zero(), shape.held);
  for (int unknown = 0; unknown < space_.unknowns(); ++unknown) {
    if (std::abs(lifted[unknown]) > rounding) shape.lifted.emplace_back(unknown, lifted[unknown]);
  }
  addShape(shape, norm);
  if (shapes_.size() < mostShapes) shapes_.push_back(std::move(shape));
}

}  // namespace wavebound
