#include "solver/guarantee/slope.h"

#include "solver/formula/graph.h"

namespace wavebound {

using namespace symbolic;

namespace {

/// a = g(r), where r² = (x − x₀)² + (y − y₀)².
struct Radial {
  Formula profile;  ///< g, with x for r
  Formula squaredRadius;
};

bool isSquaredDistance(const Formula& q) {
  const Formula qx = q.derivative(Variable::x);
  return qx.derivative(Variable::x).constant() == 2.0 && qx.derivative(Variable::y).constant() == 0.0 &&
         q.derivative(Variable::y).derivative(Variable::y).constant() == 2.0;
}

std::optional<Radial> asRadial(const Formula& a) {
  Graph graph;
  Id square = none;
  const Id r = graph.make(Op::t);
  const Id rr = graph.power(r, 2);
  const Formula g = graph.extract(graph.insert(a, [&](Op op, Id p, Id q, Id s) {
    const Id id = graph.verbatim(op, p, q, s);
    if (square == none && op == Op::add && graph[id].sumOfSquares && isSquaredDistance(graph.extract(id)))
      square = id;
    return id == square ? rr : (op == Op::sqrt && p == rr ? r : id);
  }));
  if (square == none || g.expression().nodes.back().dependsOnSpace()) return std::nullopt;
  const Id profile = graph.insert(
      g, [&](Op op, Id p, Id q, Id s) { return graph.verbatim(op == Op::t ? Op::x : op, p, q, s); });
  return Radial{graph.extract(profile), graph.extract(square)};
}

double largestGradient(const Formula& a, CellGroups& groups, double share, const std::stop_token& stop) {
  const Formula ax = a.derivative(Variable::x);
  const Formula ay = a.derivative(Variable::y);
  const Minimum least = findMinimum(Formula(-1) * (ax * ax + ay * ay), groups, 2 * share, HUGE_VAL, stop);
  return std::isnan(least.found) ? HUGE_VAL : std::sqrt(std::abs(least.bound));
}

}  // namespace

// A lens is steepest all round a circle, and intervals cannot tell that a cone's (x/r)² + (y/r)² is 1. Their
// profiles have neither trouble.
double steepestSlope(const Formula& a, CellGroups& groups, double share, const std::stop_token& stop) {
  const std::optional<Radial> radial = asRadial(a);
  if (!radial) return largestGradient(a, groups, share, stop);
  const auto radiusAt = [&](double sign) {
    const Minimum least = findMinimum(Formula(sign) * radial->squaredRadius, groups, 1e-6, HUGE_VAL, stop);
    return std::sqrt(std::max(0.0, sign * least.bound));
  };
  const double near = radiusAt(1);
  const double far = radiusAt(-1);
  const Mesh radii{CellType::quadrilateral, {{near, 0}, {far, 0}, {far, far}, {near, far}}, {0, 1, 2, 3}};
  CellGroups strip(radii, {});
  return largestGradient(radial->profile, strip, share, stop);
}

}  // namespace wavebound
