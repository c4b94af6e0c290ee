#include "solver/guarantee/edge_miss.h"

#include <algorithm>
#include <cmath>

#include "solver/formula/graph.h"
#include "solver/guarantee/branch_and_bound.h"
#include "solver/guarantee/interpolant.h"

namespace wavebound {

Formula alongEdge(const Formula& formula, Point from, Point to) {
  using namespace symbolic;
  Graph graph;
  const Id share = graph.make(Op::x);
  const auto line = [&](double start, double end) {
    return start == end ? graph.constant(start)
                        : graph.add(graph.constant(start), graph.scale(end - start, share));
  };
  return graph.extract(graph.insert(formula, [&](Op op, Id a, Id b, Id c) {
    return op == Op::x ? line(from.x, to.x) : op == Op::y ? line(from.y, to.y) : graph.make(op, a, b, c);
  }));
}

EdgeMiss::Bounds EdgeMiss::during(Interval times, const Polynomial& polynomial, int degree,
                                  double negligible) {
  struct Part {
    Interval x, t;
    Bounds bounds;
    double remainder = 0;
    double urgency = 0;
    int depth = 0;
  };
  const auto assess = [&](Interval x, Interval t, int depth) {
    Interpolant interpolant(ranges_, series_, {{x.low, 0}, {x.high, 0}}, t, true);
    interpolant.sample(evaluator_, polynomial(interpolant.nodes(0), interpolant.nodes(2)));
    const double remainder =
        std::isnan(interpolant.largest() + interpolant.remainder()) ? HUGE_VAL : interpolant.remainder();
    const double largest = std::isinf(remainder) ? HUGE_VAL : interpolant.largest() + remainder;
    return Part{
        x,
        t,
        {largest, interpolant.largestMean() + remainder, interpolant.beyondInTime(degree) + remainder},
        remainder,
        largest,
        depth};
  };
  // A switch on the rim, to rounding, lies outside.
  constexpr double rim = 1e-14;
  const Part whole = assess({rim, 1 - rim}, {times.low * (1 + rim) + 1e-100, times.high * (1 - rim)}, 0);

  int budget = 24;
  const auto done = [&](const std::vector<Part>& parts) {
    const Part& worst = parts.front();
    return (std::isfinite(worst.remainder) &&
            worst.remainder <= std::max(negligible, worst.bounds.largest / 2)) ||
           --budget < 0;
  };
  const auto cut = [&](const Part& part, const auto& keep) {
    for (const Interval x : {Interval{part.x.low, part.x.middle()}, Interval{part.x.middle(), part.x.high}}) {
      keep(assess(x, {part.t.low, part.t.middle()}, part.depth + 1));
      keep(assess(x, {part.t.middle(), part.t.high}, part.depth + 1));
    }
  };
  const Part worst = branchAndBound<Part>({whole}, done, cut).front();
  if (worst.depth == 0) return whole.bounds;
  const double largest = std::min(worst.bounds.largest, whole.bounds.largest);
  return {largest, std::fmin(largest, whole.bounds.mean), largest / 2};
}

}  // namespace wavebound
