#include "solver/enclosure/wall_misses.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "solver/system/data_audit.h"

namespace wavebound {
namespace {

/// Legendre coefficients on an edge during a step: [degree along the edge][degree in time].
using Coefficients = std::vector<std::array<double, StepPolynomial::modes>>;

/// Lₙ′ = 2 Σ (2m + 1) Lₘ on [0, 1], over m = n − 1, n − 3, …
double legendreSlope(int degree, double x) {
  double slope = 0;
  for (int m = degree - 1; m >= 0; m -= 2) slope += 2 * (2 * m + 1) * legendre(m, x);
  return slope;
}

enum class Along { nothing, time, edge };

/// The polynomial with these coefficients, or a derivative of it.
EdgeMiss::Polynomial polynomialOf(const Coefficients& coefficients, Interval times, Along along) {
  return [&coefficients, times, along](std::span<const double> xs, std::span<const double> ts) {
    Coefficients atPlaces(xs.size());
    for (std::size_t i = 0; i < xs.size(); ++i) {
      for (int j = 0; j < std::ssize(coefficients); ++j) {
        const double weight = along == Along::edge ? legendreSlope(j, xs[i]) : legendre(j, xs[i]);
        for (int m = 0; m < StepPolynomial::modes; ++m) atPlaces[i][m] += weight * coefficients[j][m];
      }
    }
    std::vector<double> values(xs.size() * ts.size());
    for (std::size_t l = 0; l < ts.size(); ++l) {
      const double x = (ts[l] - times.low) / times.width();
      for (int m = 0; m < StepPolynomial::modes; ++m) {
        const double weight = along == Along::time ? legendreSlope(m, x) / times.width() : legendre(m, x);
        for (std::size_t i = 0; i < xs.size(); ++i) values[l * xs.size() + i] += weight * atPlaces[i][m];
      }
    }
    return values;
  };
}

double sizeOf(const Coefficients& coefficients) {
  double size = 0;
  for (const auto& modes : coefficients) {
    for (const double mode : modes) size += std::abs(mode);
  }
  return size;
}

}  // namespace

struct WallMisses::Step {
  Interval times;
  std::map<int, Lift> lifts;
  std::map<int, Peak> peaks;
  double misses = 0, missesInTime = 0;  ///< sums of |δ|, which say what to refine
};

WallMisses::WallMisses(const WaveSystem& system, const CellCoefficients& coefficients)
    : system_(system), mesh_(*system.mesh), coefficients_(coefficients) {
  if (!mesh_.layout.driven()) return;
  const Mesh& mesh = *mesh_.geometry;
  mostDamping_ = leversOf(mesh_.setting).mostDamping;
  // A fixed wall at rest misses its 0 where it shares a node with a driven one.
  std::set<int> held;
  for (int side = 0; side < std::ssize(mesh_.opposite); ++side) {
    if (mesh_.onFixedWall(side) && mesh_.layout.drive(side) >= 0)
      held.insert({mesh.corners[side], mesh.corners[mesh.nextSide(side)]});
  }
  std::set<int> vertices, cells;
  for (int side = 0; side < std::ssize(mesh_.opposite); ++side) {
    if (mesh_.opposite[side] >= 0) continue;
    const int drive = mesh_.layout.drive(side);
    const int from = mesh.corners[side];
    const int to = mesh.corners[mesh.nextSide(side)];
    const bool fixed = mesh_.onFixedWall(side);
    if (drive < 0 && !(fixed && (held.contains(from) || held.contains(to)))) continue;
    const Formula g =
        drive < 0
            ? Formula()
            : alongEdge(mesh_.setting.data.walls[drive].withNormal(outwardNormal(mesh, side / 3, side % 3)),
                        mesh.vertices[from], mesh.vertices[to]);
    Edge& edge = edges_.emplace_back(Edge{side / 3, side % 3, mesh_.layout.wall(side)});
    for (const Formula& part :
         fixed ? std::vector{g, g.derivative(Variable::t), g.derivative(Variable::x)} : std::vector{g})
      edge.misses.emplace_back(part);
    cells.insert(edge.cell);
    if (fixed) vertices.insert({from, to});
  }
  for (int corner = 0; corner < std::ssize(mesh.corners); ++corner) {
    if (vertices.contains(mesh.corners[corner])) cells.insert(corner / 3);
  }
  cells_.assign(cells.begin(), cells.end());
}

void WallMisses::start() {
  for (Edge& edge : edges_) edge.integral = 0;
}

EdgeMiss::Bounds WallMisses::bound(Edge& edge, int which, const EdgeMiss::Polynomial& polynomial, int degree,
                                   double size, Step& step) {
  throwIfCancelled(mesh_.setting.workers.stop());
  const EdgeMiss::Bounds bounds = edge.misses[which].during(step.times, polynomial, degree, 1e-9 * size);
  if (!std::isfinite(bounds.largest)) {
    if (!unbounded_)
      unbounded_ = {"a wall's value", Axis::space, cellCentre(*mesh_.geometry, edge.cell),
                    step.times.middle()};
    return {};
  }
  if (which == 0) {
    step.misses += bounds.largest;
    step.missesInTime += bounds.inTime;
  }
  return bounds;
}

// ℓ is δ at the vertices times their hat functions, plus the rest b of δ along the edge, carried inwards on
// the rays to the opposite corner and faded out. |b| ≤ 2|δ|, and the rest of ℓ has a slope of at most
// (h/2S)(4|δ| + |δ_s|).
void WallMisses::measureFixed(Edge& edge, const StepPolynomial& z, Step& step) {
  const Mesh& mesh = *mesh_.geometry;
  const Element& element = system_.space.element();
  const int degree = element.degree();
  const LineRule rule = gaussRule(degree + 1);
  const std::vector<double> basis = element.tabulate(placesOnSide(CellType::triangle, edge.side, rule));
  Coefficients trace(degree + 1);
  for (int g = 0; g < rule.size(); ++g) {
    std::array<double, StepPolynomial::modes> modes{};
    for (int i = 0; i < element.size(); ++i) {
      const double* nodal = z[system_.space.cellUnknowns()(edge.cell, i)];
      for (int m = 0; m < StepPolynomial::modes; ++m) modes[m] += basis[g * element.size() + i] * nodal[m];
    }
    for (int j = 0; j <= degree; ++j) {
      const double weight = (2 * j + 1) * rule.weights[g] * legendre(j, rule.points[g]);
      for (int m = 0; m < StepPolynomial::modes; ++m) trace[j][m] += weight * modes[m];
    }
  }
  const double size = sizeOf(trace);
  const auto largest = [&](Along along, double scale) {
    return bound(edge, static_cast<int>(along), polynomialOf(trace, step.times, along), stageCount, scale,
                 step)
        .largest;
  };
  const double height = largest(Along::nothing, size);
  const double rate = largest(Along::time, size / step.times.width());
  Lift& lift = step.lifts[edge.cell];
  lift.height += 2 * height;
  lift.rate += 2 * rate;
  lift.slope += (4 * height + largest(Along::edge, size)) * cellDiameter(mesh, edge.cell) /
                (2 * cellArea(mesh, edge.cell));
  for (const int corner : {edge.side, (edge.side + 1) % 3}) {
    Peak& peak = step.peaks[mesh.cell(edge.cell)[corner]];
    peak = {std::max(peak.height, height), std::max(peak.rate, rate)};
  }
}

// With Δ = ∫δ dt carried along the same rays, the flux Δ·(x − corner)·|e|/2S has the divergence Δ|e|/S.
void WallMisses::measurePushed(Edge& edge, const StageSource& source, std::size_t first, Step& step) {
  const Mesh& mesh = *mesh_.geometry;
  const int degree = system_.space.element().degree();
  const LineRule rule = openWallRule(degree);
  Coefficients taken(degree + 1);
  for (int g = 0; g < rule.size(); ++g) {
    for (int j = 0; j <= degree; ++j) {
      const double weight = (2 * j + 1) * rule.weights[g] * legendre(j, rule.points[g]);
      for (int stage = 0; stage < stageCount; ++stage) {
        for (int m = 0; m < stageCount; ++m)
          taken[j][m] += weight * gaussMethod().modes[stage][m] * source.pushing()[stage][first + g];
      }
    }
  }
  const EdgeMiss::Bounds miss =
      bound(edge, 0, polynomialOf(taken, step.times, Along::nothing), stageCount - 1, sizeOf(taken), step);
  const double integral = edge.integral + step.times.width() * (miss.largest + miss.mean) / 2;
  edge.integral += step.times.width() * miss.mean;
  Lift& lift = step.lifts[edge.cell];
  if (edge.kind == WallKind::open) {
    lift.integrals.at(edge.side) = integral;
    return;
  }
  const double overHeight = sideLength(mesh, edge.cell, edge.side) / (2 * cellArea(mesh, edge.cell));
  lift.divergence += 2 * integral * overHeight;
  lift.flow += miss.largest * cellDiameter(mesh, edge.cell) * overHeight;
}

LiftedTerms WallMisses::measure(double t, double k, const StepPolynomial& z, const StageSource& source,
                                double factor, std::vector<double>& cells) {
  const Mesh& mesh = *mesh_.geometry;
  Step step{{t, t + k}};
  std::size_t pushed = 0;
  for (Edge& edge : edges_) {
    if (edge.kind == WallKind::fixed) {
      measureFixed(edge, z, step);
    } else {
      measurePushed(edge, source, pushed, step);
      pushed += openWallRule(system_.space.element().degree()).size();
    }
  }

  LiftedTerms terms{.shareOfTime = step.misses > 0 ? step.missesInTime / step.misses : 0};
  for (const int cell : cells_) {
    Lift lift = step.lifts[cell];
    const double area = cellArea(mesh, cell);
    for (const int vertex : mesh.cell(cell)) {
      const Peak peak = step.peaks[vertex];
      lift.height += peak.height;
      lift.rate += peak.rate;
      lift.slope += peak.height * cellDiameter(mesh, cell) / (2 * area);
    }
    const double slowest = std::sqrt(coefficients_.ranges[cell].low);
    const double fastest = std::sqrt(coefficients_.ranges[cell].high);
    const double inside = area * (std::pow(lift.rate + mostDamping_ * lift.height + lift.divergence, 2) +
                                  std::pow(fastest * lift.slope + lift.flow / slowest, 2));
    double onWalls = 0;
    for (int side = 0; side < 3; ++side) {
      if (mesh_.opposite[3 * cell + side] < 0 && mesh_.layout.wall(3 * cell + side) == WallKind::open)
        onWalls += sideLength(mesh, cell, side) *
                   std::pow(fastest * lift.height + lift.integrals.at(side), 2) / slowest;
    }
    if (!std::isfinite(inside + onWalls)) {
      if (!unbounded_) unbounded_ = {"a or the damping", Axis::space, cellCentre(mesh, cell), {}};
      continue;
    }
    terms.norm += area * lift.height * lift.height;
    terms.inside += inside;
    terms.wall += onWalls;
    cells[cell] += std::pow(1 - terms.shareOfTime, 2) * (factor * inside + k / 2 * onWalls);
  }
  return terms;
}

}  // namespace wavebound
