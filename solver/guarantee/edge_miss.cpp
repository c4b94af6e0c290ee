#include "solver/guarantee/edge_miss.h"

#include "solver/formula/substitution.h"
#include "solver/guarantee/branch_and_bound.h"

namespace wavebound {
namespace {

/// A part of an edge during some time. Its urgency is the largest difference there.
struct Stretch {
  Interval x, t;
  int edge = 0;
  EdgeMiss::Bounds bounds;
  double remainder = 0;
  bool cutsTime = false;  ///< next
  double urgency = 0;
  int depth = 0;

  Box box() const { return {{x.low, 0}, {x.high, 0}}; }

  /// Terms that cancel defeat intervals, but not an interpolant.
  void boundBy(const Interpolant& interpolant, int degree, bool bounded = true) {
    remainder = bounded && !std::isnan(interpolant.largest()) ? interpolant.remainder() : HUGE_VAL;
    urgency = std::isinf(remainder) ? HUGE_VAL : interpolant.largest() + remainder;
    bounds = {urgency, interpolant.largestMean() + remainder, interpolant.beyondInTime(degree) + remainder};
    const auto [inX, inY, inT] = interpolant.remainders;
    cutsTime = inX == inT || remainder < interpolant.largest() ? depth % 2 == 1 : inT > inX;
  }

  std::array<Stretch, 2> halves() const {
    std::array parts{*this, *this};
    const auto side = cutsTime ? &Stretch::t : &Stretch::x;
    (parts[0].*side).high = (parts[1].*side).low = (this->*side).middle();
    parts[0].depth = parts[1].depth = depth + 1;
    return parts;
  }
};

}  // namespace

Formula alongEdge(const Formula& formula, Point from, Point to) {
  return substituted(formula, between(from.x, to.x, Variable::x), between(from.y, to.y, Variable::x),
                     formulaOf(Variable::t));
}

EdgeMiss::Bounds EdgeMiss::during(Interval times, const Polynomial& polynomial, int degree,
                                  double negligible) {
  // A switch on the rim, to rounding, lies outside. A pole there does not.
  constexpr double rim = 1e-14;
  const auto assess = [&](Stretch part) {
    const Box inner{{std::max(part.x.low, rim), 0}, {std::min(part.x.high, 1 - rim), 0}};
    Interpolant interpolant(
        formula_, inner,
        {std::max(part.t.low, times.low * (1 + rim) + 1e-100), std::min(part.t.high, times.high * (1 - rim))},
        true);
    interpolant.sample(polynomial(interpolant.nodes(0), interpolant.nodes(2)));
    part.boundBy(interpolant, degree, formula_.ranges.on(Patch::of(part.box(), part.t)).values.bounded());
    return part;
  };
  const Stretch whole = assess({{0, 1}, times});
  int budget = 48;
  const auto done = [&](const std::vector<Stretch>& parts) {
    const Stretch& worst = parts.front();
    return (std::isfinite(worst.remainder) && worst.remainder <= std::max(negligible, worst.urgency / 2)) ||
           --budget < 0;
  };
  const auto cut = [&](const Stretch& part, const auto& keep) {
    for (const Stretch& half : part.halves()) keep(assess(half));
  };
  const Stretch worst = branchAndBound<Stretch>({whole}, done, cut).front();
  if (worst.depth == 0) return whole.bounds;
  const double largest = std::min(worst.urgency, whole.urgency);
  return {largest, std::fmin(largest, whole.bounds.mean), largest / 2};
}

WallMiss largestOnWall(const WallCondition& condition, std::span<const WallPiece> pieces, double end,
                       double small, const std::stop_token& stop) {
  WallMiss miss;
  std::vector<Specimen> edges;
  const auto assess = [&](Stretch part) {
    Ranges& ranges = edges[part.edge].ranges;
    Interpolant interpolant(edges[part.edge], part.box(), part.t);
    const std::vector<double> values = interpolant.sample(), x = interpolant.nodes(0),
                              t = interpolant.nodes(2);
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (!std::isfinite(values[i]) || std::abs(values[i]) <= miss.found) continue;
      const WallPiece& piece = pieces[part.edge];
      miss = {
          std::abs(values[i]), 0, {piece.from + x[i % x.size()] * (piece.to - piece.from), t[i / x.size()]}};
    }
    part.boundBy(interpolant, 0);
    const double range = ranges.all().back().values.largest();
    if (range < part.urgency) std::tie(part.urgency, part.cutsTime) = std::pair(range, part.depth % 2 == 1);
    part.cutsTime = t.size() > 1 && (part.cutsTime || x.size() == 1);
    return part;
  };
  std::vector<Stretch> parts;
  for (const auto& [from, to, normal] : pieces) {
    throwIfCancelled(stop);
    edges.emplace_back(alongEdge(condition.withNormal(normal), from, to));
    parts.push_back(assess({{0, 1}, {0, end}, static_cast<int>(parts.size())}));
  }
  int budget = 3000;
  const auto done = [&](const std::vector<Stretch>& left) {
    return left.front().urgency <= std::max(small, 1.002 * miss.found) || --budget < 0;
  };
  const auto cut = [&](const Stretch& part, const auto& keep) {
    for (const Stretch& half : part.halves()) keep(assess(half));
  };
  parts = branchAndBound(std::move(parts), done, cut, stop);
  miss.bound = parts.empty() ? 0 : parts.front().urgency;
  return miss;
}

}  // namespace wavebound
