#include <algorithm>

#include "solver/formula/formula.h"
#include "solver/formula/graph.h"
#include "solver/formula/radial.h"

namespace wavebound {

using namespace symbolic;

namespace {

/// How fast a node grows along x or y if it is linear in them. For a sum of squares, it is the greatest
/// factor of the square of such a node. Otherwise it is 0.
double steepnessOf(const Graph& graph, const Node& node, const std::vector<double>& known) {
  if (node.op <= Op::t) return node.dependsOnSpace() ? 1 : 0;
  const auto [a, b, c] = node.operands;
  const auto of = [&](Id operand) {
    return graph[operand].sumOfSquares == node.sumOfSquares ? known[operand] : 0;
  };
  switch (node.op) {
    case Op::add:
    case Op::subtract: {
      const auto isLinear = [&](Id operand) { return of(operand) > 0 || !graph[operand].dependsOnSpace(); };
      return node.sumOfSquares || (isLinear(a) && isLinear(b)) ? std::max(of(a), of(b)) : 0;
    }
    case Op::multiply:
      return graph.constantOf(a) ? std::abs(graph[a].value) * of(b) : 0;
    case Op::divide:
      return graph.constantOf(b) ? of(a) / std::abs(graph[b].value) : 0;
    case Op::integerPower:
      return graph.is(b, 2) && !graph[a].sumOfSquares ? known[a] * known[a] : 0;
    default:
      return 0;
  }
}

/// At the centre of a radial function g(r) the chain rule gives g′(r)/r = 0/0. Moving r off zero there gives
/// the limit instead. A distance is moved by 1e-50 in x and y, which rounds away beyond 1e-42 of the centre.
/// Any other sum of squares may be tiny far from its zero, and is moved only where it is exactly zero.
Id insertOffCentre(Graph& graph, const Formula& formula) {
  std::vector<double> steepness;
  return graph.insert(formula, [&](Op op, Id a, Id b, Id c) {
    if ((op != Op::sqrt && op != Op::power) || !graph[a].sumOfSquares) return graph.make(op, a, b, c);
    for (auto id = static_cast<Id>(steepness.size()); id <= a; ++id)
      steepness.push_back(steepnessOf(graph, graph[id], steepness));
    const Id shift = steepness[a] > 0 ? graph.constant(1e-100 * steepness[a])
                                      : graph.scale(1e-100, graph.make(Op::equal, a, graph.constant(0)));
    return graph.make(op, graph.add(a, shift), b, c);
  });
}

/// g′(a) for the node `self` = g(a).
Id outerDerivative(Graph& graph, Id self) {
  const Node node = graph[self];
  const Id a = node.operands[0];
  const double order = node.operands[1] == none ? 0 : graph[node.operands[1]].value;
  const Id one = graph.constant(1);
  switch (node.op) {
    case Op::abs:
      return graph.make(Op::sign, a);
    case Op::sqrt:
      return graph.scale(0.5, graph.divide(one, self));
    case Op::integerPower:
    case Op::power:
      return graph.scale(order, graph.power(a, order - 1));
    case Op::besselj: {
      const Id above = graph.make(Op::besselj, a, graph.constant(order + 1));
      if (order == 0) return graph.scale(-1, above);
      return graph.scale(0.5, graph.subtract(graph.make(Op::besselj, a, graph.constant(order - 1)), above));
    }
    case Op::radial:
      return graph.scale(-0.25 / (order + 1), graph.make(Op::radial, a, graph.constant(order + 1)));
    case Op::sin:
      return graph.make(Op::cos, a);
    case Op::cos:
      return graph.scale(-1, graph.make(Op::sin, a));
    case Op::tan:
      return graph.add(one, graph.power(self, 2));
    case Op::asin:
    case Op::acos:
      return graph.scale(node.op == Op::asin ? 1 : -1,
                         graph.divide(one, graph.make(Op::sqrt, graph.subtract(one, graph.power(a, 2)))));
    case Op::atan:
      return graph.divide(one, graph.add(one, graph.power(a, 2)));
    case Op::sinh:
      return graph.make(Op::cosh, a);
    case Op::cosh:
      return graph.make(Op::sinh, a);
    case Op::tanh:
      return graph.subtract(one, graph.power(self, 2));
    case Op::exp:
      return self;
    case Op::log:
      return graph.divide(one, a);
    default:  // comparisons, sign and floor are piecewise constant
      return graph.constant(0);
  }
}

/// The derivative of the node `self`, given those of the nodes before it.
Id differentiate(Graph& graph, Id self, const std::vector<Id>& derivatives) {
  const Node node = graph[self];
  if (node.op <= Op::t) return graph.constant(1);
  const auto [a, b, c] = node.operands;
  const Id da = derivatives[a];
  const Id db = b == none ? none : derivatives[b];
  switch (node.op) {
    case Op::add:
    case Op::subtract:
      return graph.make(node.op, da, db);
    case Op::multiply: {
      const Id first = graph.multiply(da, b);
      return graph.add(first, graph.multiply(a, db));
    }
    case Op::divide:
      return graph.divide(graph.subtract(da, graph.multiply(self, db)), b);
    case Op::min:
      return graph.make(Op::select, graph.make(Op::less, a, b), da, db);
    case Op::max:
      return graph.make(Op::select, graph.make(Op::less, b, a), da, db);
    case Op::select:
      return graph.make(Op::select, a, db, derivatives[c]);
    case Op::atan2: {
      const Id first = graph.multiply(da, b);
      const Id numerator = graph.subtract(first, graph.multiply(a, db));
      const Id square = graph.power(a, 2);
      return graph.divide(numerator, graph.add(square, graph.power(b, 2)));
    }
    default:
      break;
  }
  if (node.op == Op::power && !graph.constantOf(b)) {
    // (a^b)′ = b a^(b−1) a′ + a^b ln(a) b′
    const Id lowered = graph.make(Op::power, a, graph.subtract(b, graph.constant(1)));
    const Id fromBase = graph.multiply(graph.multiply(b, lowered), da);
    return graph.add(fromBase, graph.multiply(graph.multiply(self, graph.make(Op::log, a)), db));
  }
  return graph.multiply(outerDerivative(graph, self), da);
}

}  // namespace

Formula Formula::derivative(Variable variable) const {
  Graph graph;
  const Id root = insertOffCentre(graph, inSquaredDistances(*this));
  std::vector<Id> derivatives;
  for (Id id = 0; id <= root; ++id) {
    const bool varies = (graph[id].variables & maskOf(variable)) != 0;
    derivatives.push_back(varies ? differentiate(graph, id, derivatives) : graph.constant(0));
  }
  return graph.extract(derivatives[root]);
}

}  // namespace wavebound
