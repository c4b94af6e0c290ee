#include "solver/formula/substitution.h"

#include "solver/formula/graph.h"

namespace wavebound {

using namespace symbolic;

Formula between(double from, double to, Variable share) {
  Graph graph;
  const Id variable = graph.make(std::array{Op::x, Op::y, Op::t}[static_cast<int>(share)]);
  return graph.extract(graph.add(graph.constant(from), graph.scale(to - from, variable)));
}

Formula substituted(const Formula& formula, const Formula& x, const Formula& y, const Formula& t) {
  Graph graph;
  const std::array values{graph.insert(x), graph.insert(y), graph.insert(t)};
  return graph.extract(graph.insert(formula, [&](Op op, Id a, Id b, Id c) {
    return op <= Op::t ? values[static_cast<int>(op) - static_cast<int>(Op::x)] : graph.verbatim(op, a, b, c);
  }));
}

}  // namespace wavebound
