#include "solver/formula/formula.h"

#include "solver/formula/graph.h"

namespace wavebound {

using namespace symbolic;

namespace {

Formula combine(Op op, const Formula& a, const Formula& b) {
  Graph graph;
  const Id first = graph.insert(a);
  return graph.extract(graph.make(op, first, graph.insert(b)));
}

}  // namespace

Formula::Formula(double constant) : Formula(Expression{{Node{.value = constant}}}) {}

Formula::Formula(Expression expression)
    : expression_(std::make_shared<const Expression>(std::move(expression))) {}

double Formula::operator()(double x, double y, double t) const {
  const std::vector<Node>& nodes = expression_->nodes;
  thread_local std::vector<double> scratch;
  if (scratch.size() < nodes.size()) scratch.resize(nodes.size());
  double* values = scratch.data();
  const std::array xyt{x, y, t};
  for (std::size_t id = 0; id < nodes.size(); ++id) values[id] = valueOf(nodes[id], values, xyt);
  return values[nodes.size() - 1];
}

bool Formula::dependsOn(Variable variable) const {
  return (expression_->nodes.back().variables & maskOf(variable)) != 0;
}

std::optional<double> Formula::constant() const {
  const Node& root = expression_->nodes.back();
  return root.op == Op::constant ? std::optional(root.value) : std::nullopt;
}

Formula operator+(const Formula& a, const Formula& b) { return combine(Op::add, a, b); }
Formula operator-(const Formula& a, const Formula& b) { return combine(Op::subtract, a, b); }
Formula operator*(const Formula& a, const Formula& b) { return combine(Op::multiply, a, b); }

}  // namespace wavebound
