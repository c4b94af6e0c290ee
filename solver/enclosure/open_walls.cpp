#include "solver/enclosure/open_walls.h"

#include "solver/fem/nodes.h"
#include "solver/flux/flux_element.h"

namespace wavebound {
namespace {

/// The rule's points determine polynomials of so many more degrees than the companion's.
constexpr int spareDegrees = 3;

}  // namespace

OpenWalls::OpenWalls(const WaveSystem& system, const CellCoefficients& coefficients)
    : system_(system),
      coefficients_(coefficients),
      rule_(gaussRule(system.space.element().degree() + spareDegrees + 1)),
      nodes_(nodesAlongSides(system.space.element())) {
  const RunMesh& mesh = *system.mesh;
  const Element& element = system.space.element();
  std::ranges::copy_if(mesh.wallSides, std::back_inserter(sides_), &WallSide::carriesFlow);
  const std::vector<double> table = element.tabulate(placesOnSide(CellType::triangle, 0, rule_));
  for (int g = 0; g < rule_.size(); ++g) {
    for (int i = 0; i <= element.degree(); ++i) {
      basis_.push_back(table[g * element.size() + nodes_[0][i]]);
      modes_.push_back(sideMode(i, rule_.points[g]));
    }
  }
  speeds_ = alongWalls(mesh.a, CellType::triangle, sides_, rule_);
  for (std::size_t i = 0; i < speeds_.size(); ++i)
    speeds_[i] = sides_[i / rule_.size()].kind == WallKind::open ? std::sqrt(speeds_[i]) : 0;
  if (coefficients.vary() && !sides_.empty())
    speed_ = smoothnessOf(mesh.setting.a, mesh, spareDegrees, 32768, squareRoot);

  // Just inside, since a formula may switch on the wall itself.
  constexpr double inwardShare = 1e-12;
  std::vector<Point> points;
  for (const WallSide& wall : sides_) {
    for (const Point place : placesOnSide(CellType::triangle, wall.side, rule_))
      points.push_back(
          CellMap(*mesh.geometry, wall.cell, place + inwardShare * (Point{0.3, 0.3} - place)).position);
  }
  u0_ = evaluateAt(mesh.setting.data.u0, points, 0);
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (!std::isfinite(u0_[i])) throwNotFinite(mesh.setting.keyOf("u0"), describe(points[i]));
  }
}

template <class Value>
std::vector<double> OpenWalls::trace(std::size_t wall, const Value& value) const {
  const std::vector<int>& nodes = nodes_[sides_[wall].side];
  std::vector<double> values(rule_.size());
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const double nodal = value(system_.space.cellUnknowns()(sides_[wall].cell, nodes[i]));
    for (int g = 0; g < rule_.size(); ++g) values[g] += basis_[g * nodes.size() + i] * nodal;
  }
  return values;
}

std::vector<double> OpenWalls::moments(std::size_t wall, const std::vector<double>& values) const {
  std::vector<double> result(nodes_[0].size());
  for (int g = 0; g < rule_.size(); ++g) {
    for (std::size_t j = 0; j < result.size(); ++j)
      result[j] +=
          rule_.weights[g] * modes_[g * result.size() + j] * speeds_[wall * rule_.size() + g] * values[g];
  }
  return result;
}

StageVector OpenWalls::fluxMoments(const StageVector& v, const StageSource& source) const {
  const LineRule pushRule = openWallRule(system_.space.element().degree());
  std::size_t pushed = 0;
  const std::size_t count = nodes_[0].size();
  StageVector result(sides_.size() * count);
  for (std::size_t wall = 0; wall < sides_.size(); ++wall) {
    const double extent = sideLength(*system_.mesh->geometry, sides_[wall].cell, sides_[wall].side);
    for (int stage = 0; stage < stageCount; ++stage) {
      const std::vector<double> found =
          moments(wall, trace(wall, [&](int unknown) -> double { return v[unknown][stage]; }));
      for (std::size_t j = 0; j < count; ++j) result[wall * count + j][stage] = -extent * found[j];
    }
    for (int g = 0; sides_[wall].drive >= 0 && g < pushRule.size(); ++g, ++pushed) {
      for (std::size_t j = 0; j < count; ++j) {
        const double weight =
            extent * pushRule.weights[g] * sideMode(static_cast<int>(j), pushRule.points[g]);
        for (int stage = 0; stage < stageCount; ++stage)
          result[wall * count + j][stage] += weight * source.pushing()[stage][pushed];
      }
    }
  }
  return result;
}

void OpenWalls::start(const Vector& z) {
  firstZ_.clear();
  for (std::size_t wall = 0; wall < sides_.size(); ++wall)
    firstZ_.push_back(trace(wall, [&](int unknown) { return z[unknown]; }));
}

// The rule misses a part of √a(Z − Z(0)) and of √a(Z(0) − u₀), and takes 1/√a for constant.
double OpenWalls::widened(std::size_t wall, double square, const std::vector<double>& change,
                          bool first) const {
  const int cell = sides_[wall].cell;
  if (!speed_ || coefficients_.rough[cell] != 0) return square;
  double ofChange = 0;
  double ofStart = 0;
  for (int g = 0; g < rule_.size(); ++g) {
    ofChange += rule_.weights[g] * change[g] * change[g];
    if (first) ofStart += rule_.weights[g] * std::pow(firstZ_[wall][g] - u0_[wall * rule_.size() + g], 2);
  }
  const double least = std::sqrt(coefficients_.ranges[cell].low);
  const double missed = weights::ofProduct(speed_->distance(cell, spareDegrees), std::sqrt(ofChange)) +
                        weights::ofProduct(speed_->distance(cell, 0), std::sqrt(ofStart));
  return std::pow(std::sqrt((1 + 2 * speed_->distance(cell, 0) / least) * square) + missed / std::sqrt(least),
                  2);
}

double OpenWalls::meanSquareResidual(const StepPolynomial& z, double factor,
                                     std::vector<double>& cells) const {
  double total = 0;
  for (std::size_t wall = 0; wall < sides_.size(); ++wall) {
    if (sides_[wall].kind != WallKind::open) continue;
    const int cell = sides_[wall].cell;
    double square = 0;
    for (int m = 0; m < StepPolynomial::modes; ++m) {
      const std::vector<double> values = trace(wall, [&](int unknown) { return z[unknown][m]; });
      std::vector<double> change = values;
      for (int g = 0; m == 0 && g < rule_.size(); ++g) change[g] -= firstZ_[wall][g];
      const std::vector<double> projection = moments(wall, change);
      double ofMode = 0;
      for (int g = 0; g < rule_.size(); ++g) {
        const std::size_t at = wall * rule_.size() + g;
        double flux = 0;
        for (std::size_t j = 0; j < projection.size(); ++j)
          flux -= projection[j] * modes_[g * projection.size() + j];
        const auto residual = [&](double speed) {
          return std::pow(flux + speed * (values[g] - (m == 0 ? u0_[at] : 0)), 2) / speed;
        };
        // It is convex in √a, so the two ends of the range together are above every value between.
        const Interval range = coefficients_.ranges[cell];
        ofMode += rule_.weights[g] * (coefficients_.rough[cell] != 0
                                          ? residual(std::sqrt(range.low)) + residual(std::sqrt(range.high))
                                          : residual(speeds_[at]));
      }
      square += widened(wall, ofMode, change, m == 0) / (2 * m + 1);
    }
    square *= sideLength(*system_.mesh->geometry, cell, sides_[wall].side);
    cells[cell] += factor * square;
    total += square;
  }
  return total;
}

}  // namespace wavebound
