#include "solver/formula/radial.h"

#include <algorithm>

#include "solver/formula/graph.h"

namespace wavebound {

using namespace symbolic;

namespace {

/// factor·√square
struct Distance {
  double factor = 1;
  Id square = none;
};

std::optional<Distance> asDistance(const Graph& graph, Id id) {
  for (double factor = 1; id != none;) {
    const Op op = graph[id].op;
    const auto [a, b, c] = graph[id].operands;
    if (op == Op::sqrt && graph[a].sumOfSquares && std::isnormal(factor * factor)) return Distance{factor, a};
    const bool times = op == Op::multiply && graph.constantOf(a);
    if (!times && !(op == Op::divide && graph.constantOf(b))) break;
    factor = times ? factor * graph[a].value : factor / graph[b].value;
    id = times ? b : a;
  }
  return std::nullopt;
}

Id squareOf(Graph& graph, Distance r) { return graph.scale(r.factor * r.factor, r.square); }

Id radial(Graph& graph, double order, Distance r) {
  const Id square = squareOf(graph, r);
  return graph.verbatim(Op::radial, square, graph.constant(order));
}

/// Of c·sin(kr) or c·J₁(kr) by a multiple of r; none for other quotients.
Id radialQuotient(Graph& graph, Id above, Id below) {
  const std::optional<Distance> r = asDistance(graph, below);
  if (!r) return none;
  const auto [factor, rest] = graph.splitFactor(above);
  const Node wave = graph[rest];
  const bool isSine = wave.op == Op::sin;
  if (!isSine && !(wave.op == Op::besselj && graph.is(wave.operands[1], 1))) return none;
  const std::optional<Distance> phase = asDistance(graph, wave.operands[0]);
  if (!phase || phase->square != r->square) return none;
  return graph.scale(factor * phase->factor / r->factor / (isSine ? 1 : 2),
                     radial(graph, isSine ? 0.5 : 1, *phase));
}

}  // namespace

Formula inSquaredDistances(const Formula& formula) {
  if (std::ranges::count(formula.expression().nodes, Op::sqrt, &Node::op) == 0) return formula;
  Graph graph;
  return graph.extract(graph.insert(formula, [&](Op op, Id a, Id b, Id c) {
    if (const std::optional<Distance> r = asDistance(graph, a)) {
      if (op == Op::cos) return radial(graph, -0.5, *r);
      if (op == Op::besselj && graph.is(b, 0)) return radial(graph, 0, *r);
      if (op == Op::integerPower && std::fmod(graph[b].value, 2) == 0)
        return graph.power(squareOf(graph, *r), graph[b].value / 2);
    }
    const Id quotient = op == Op::divide ? radialQuotient(graph, a, b) : none;
    return quotient != none ? quotient : graph.verbatim(op, a, b, c);
  }));
}

}  // namespace wavebound
